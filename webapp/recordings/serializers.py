from typing import Any

from rest_framework import serializers

from analysis.formats.raw import SAMPLE_TYPES
from webapp.recordings.access import is_handled
from webapp.recordings.models import Recording, Upload, UploadPart
from webapp.web.inputs import FiniteFloat, Shape

_ONLY_FOR_HANDLERS = ["file_name", "file_channels", "channels", "rate_hz", "layout"]


class Refusal(Shape):
    detail = serializers.CharField()


class NewRecording(Shape):
    subject = serializers.UUIDField()
    file = serializers.FileField(allow_empty_file=True, help_text="Repeat it for the files of one recording.")


class UploadMetadata(Shape):
    subject = serializers.UUIDField()
    filename = serializers.CharField(allow_blank=True)
    sha256 = serializers.RegexField(r"^[0-9a-fA-F]{64}$", default="")


class UploadPartOut(serializers.ModelSerializer[UploadPart]):
    size = serializers.IntegerField(source="file.size")
    sha256 = serializers.CharField(source="file.sha256")

    class Meta:
        model = UploadPart
        fields = ["offset", "size", "sha256"]


class UploadOut(serializers.ModelSerializer[Upload]):
    subject_code = serializers.CharField(source="subject.code")
    parts = UploadPartOut(many=True, help_text="By these a sender can tell that it still has the same file.")

    class Meta:
        model = Upload
        fields = ["id", "subject", "subject_code", "file_name", "length", "offset", "expires_at", "recording", "parts"]


class ChannelChoice(Shape):
    channels = serializers.DictField(child=serializers.IntegerField(), help_text="Role to channel number, from 1.")
    rate_hz = FiniteFloat(min_value=0.01, max_value=100_000, default=None, allow_null=True)
    flipped = serializers.ListField(child=serializers.CharField(), default=list, help_text="Roles to turn upside down.")
    remember = serializers.BooleanField(default=True, help_text="Use the choice for the site's later files.")


class ChannelOut(Shape):
    number = serializers.IntegerField()
    name = serializers.CharField(allow_blank=True)
    rate_hz = serializers.FloatField(allow_null=True)
    preview = serializers.ListField(
        child=serializers.IntegerField(allow_null=True), help_text="About 20 s from the middle, scaled from 0 to 100."
    )


class ChannelsOut(Shape):
    file_channels = ChannelOut(many=True)
    channels = serializers.DictField(child=serializers.IntegerField())
    rate_hz = serializers.FloatField(allow_null=True)
    flipped = serializers.ListField(child=serializers.CharField())


class RawLayoutIn(Shape):
    header_bytes = serializers.IntegerField(min_value=0, max_value=2**40)
    channel_count = serializers.IntegerField(min_value=1, max_value=2**20)
    sample_type = serializers.ChoiceField(list(SAMPLE_TYPES))


class LayoutChoice(Shape):
    raw = RawLayoutIn(default=None, allow_null=True)
    decimal_mark = serializers.ChoiceField([".", ","], default="", allow_blank=True)
    rate_hz = FiniteFloat(min_value=0.01, max_value=100_000, default=None, allow_null=True)


class ChannelQualityOut(Shape):
    flat_s = serializers.FloatField()
    clipped_s = serializers.FloatField()
    missing_s = serializers.FloatField()


class QualityOut(Shape):
    """Empty until the recording has been imported."""

    channels = serializers.DictField(child=ChannelQualityOut(), required=False)
    reversed_polarity_suspected = serializers.BooleanField(required=False)


class RecordingOut(serializers.ModelSerializer[Recording]):
    site = serializers.UUIDField(source="subject.site_id")
    subject_code = serializers.CharField(source="subject.code")
    quality = QualityOut()
    duplicate_of = serializers.UUIDField(allow_null=True, help_text="An earlier upload of the same file.")

    class Meta:
        model = Recording
        fields = [
            "id",
            "site",
            "subject",
            "subject_code",
            "number",
            "status",
            "progress",
            "error",
            "duration_s",
            "warnings",
            "quality",
            "flipped",
            "file_format",
            "sha256",
            "duplicate_of",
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
