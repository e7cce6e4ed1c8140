from typing import Any

from rest_framework import serializers

from analysis.tracks import Track
from webapp.results.models import Run
from webapp.web.inputs import Shape


class SegmentOut(Shape):
    onset = serializers.FloatField()
    duration = serializers.FloatField()
    label = serializers.CharField()  # type: ignore[assignment]


def segments_of(track: Track) -> list[dict[str, Any]]:
    return [{"onset": onset / 1000, "duration": length / 1000, "label": label} for onset, length, label in track]


class RunOut(serializers.ModelSerializer[Run]):
    class Meta:
        model = Run
        fields = [
            "id",
            "method",
            "current",
            "profile",
            "parameters",
            "model",
            "software_version",
            "input_sha256",
            "seconds_by_label",
        ]


class TrackOut(Shape):
    run = serializers.UUIDField()
    method = serializers.CharField()
    thinned = serializers.BooleanField(help_text="If so, labels were sampled evenly, for drawing only.")
    segments = SegmentOut(many=True)


class TracksOut(Shape):
    results = TrackOut(many=True)
    next = serializers.CharField(allow_null=True)
