from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from analysis.labels import SIX_PATTERNS
from webapp.recordings import label_files
from webapp.recordings.models import LabelFile, RaterTrack
from webapp.web.inputs import FiniteFloat, Shape


class NewLabelFile(Shape):
    rater = serializers.CharField(max_length=100)
    file = serializers.FileField(required=False, help_text="Without it, the recording's own EDF+ annotations are read.")
    rate_hz = FiniteFloat(default=None, allow_null=True, help_text="For WFDB annotations that do not state it.")
    decimal_mark = serializers.ChoiceField([".", ","], default="", allow_blank=True)
    scorer = serializers.CharField(
        default="", allow_blank=True, help_text="Whose rows to take, if a table has several."
    )


class LabelPattern(Shape):
    label = serializers.CharField(trim_whitespace=False)  # type: ignore[assignment]
    pattern = serializers.ChoiceField(SIX_PATTERNS, default=None, allow_null=True)


class MappingChoice(Shape):
    mapping = LabelPattern(many=True, help_text="A label that is left out, or has no pattern, is dropped.")
    fill = serializers.ChoiceField(SIX_PATTERNS, default="", allow_blank=True, help_text="For time without a label.")
    offset_s = FiniteFloat(default=None, allow_null=True, min_value=-1e10, max_value=1e10)


class LabelUseOut(Shape):
    label = serializers.CharField()  # type: ignore[assignment]
    count = serializers.IntegerField()
    seconds = serializers.FloatField()
    pattern = serializers.ChoiceField(SIX_PATTERNS, allow_null=True, help_text="Until it is mapped, a proposal.")


class RaterTrackOut(serializers.ModelSerializer[RaterTrack]):
    seconds_by_label = serializers.DictField(child=serializers.FloatField(), source="track.seconds_by_label")

    class Meta:
        model = RaterTrack
        fields = ["id", "recording", "rater", "fill", "offset_s", "seconds_by_label"]


class LabelFileOut(serializers.ModelSerializer[LabelFile]):
    labels = serializers.SerializerMethodField()
    rater_track = RaterTrackOut(allow_null=True)
    outside = serializers.SerializerMethodField(help_text="How many mapped segments lie outside the recording.")
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = LabelFile
        fields = [
            "id",
            "recording",
            "rater",
            "format",
            "suggested_offset_s",
            "warnings",
            "labels",
            "rater_track",
            "outside",
        ]

    @extend_schema_field(LabelUseOut(many=True))
    def get_labels(self, row: LabelFile) -> list[dict[str, Any]]:
        return [vars(use) for use in label_files.label_uses(row)]

    def get_outside(self, row: LabelFile) -> int:
        return label_files.count_outside(row)
