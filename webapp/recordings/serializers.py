from typing import Any

from rest_framework import serializers

from webapp.recordings.access import is_handled
from webapp.recordings.models import Recording
from webapp.web.inputs import FiniteFloat, Shape

_ONLY_FOR_HANDLERS = ["file_name", "file_channels", "channels", "rate_hz"]


class NewRecording(Shape):
    subject = serializers.UUIDField()
    file = serializers.FileField(allow_empty_file=True)


class ChannelChoice(Shape):
    channels = serializers.DictField(child=serializers.IntegerField(), help_text="Role to channel number, from 1.")
    rate_hz = FiniteFloat(min_value=0.01, max_value=100_000, default=None, allow_null=True)


class RecordingOut(serializers.ModelSerializer[Recording]):
    class Meta:
        model = Recording
        fields = [
            "id",
            "subject",
            "number",
            "status",
            "progress",
            "error",
            "duration_s",
            "warnings",
            "sha256",
            *_ONLY_FOR_HANDLERS,
        ]
        extra_kwargs = {name: {"required": False} for name in _ONLY_FOR_HANDLERS}

    def to_representation(self, instance: Recording) -> dict[str, Any]:
        data = super().to_representation(instance)
        if is_handled(instance):
            return data
        data["error"] = data["error"] and "The recording needs its site's attention."
        return {name: value for name, value in data.items() if name not in _ONLY_FOR_HANDLERS}


class TimeWindow(Shape):
    start = FiniteFloat(default=0.0, min_value=-1e9, max_value=1e9, help_text="Seconds from the recording's start.")
    end = FiniteFloat(default=1e9, min_value=-1e9, max_value=1e9)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["end"] <= attrs["start"]:
            raise serializers.ValidationError("The window's end must come after its start.")
        return attrs


class SignalsOut(Shape):
    start_s = serializers.FloatField()
    step_s = serializers.FloatField()
    thinned = serializers.BooleanField(help_text="If so, values are each stretch's minimum and maximum in turn.")
    scales = serializers.DictField(child=serializers.FloatField())
    signals = serializers.DictField(child=serializers.ListField(child=serializers.FloatField(allow_null=True)))
