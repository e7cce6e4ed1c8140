import secrets
from typing import Any

from rest_framework import serializers

from analysis.labels import OTHER_COLOUR, SIX_PATTERNS
from analysis.methods.registry import METHODS
from webapp.scoring import sampling
from webapp.scoring.models import Assignment, Attempt, Round, Sheet, Training
from webapp.scoring.timeline import Rows
from webapp.web.inputs import FiniteFloat, Shape


class InStudy(Shape):
    study = serializers.UUIDField()


class SchemeLabel(Shape):
    name = serializers.CharField(max_length=60)
    key = serializers.RegexField(r"^[a-z0-9]$", error_messages={"invalid": "Use one small letter or digit."})
    colour = serializers.RegexField(r"^#[0-9a-fA-F]{6}$", default=OTHER_COLOUR)
    definition = serializers.CharField(max_length=400, allow_blank=True, default="")
    pattern = serializers.ChoiceField(SIX_PATTERNS, allow_null=True, default=None)
    overlaps = serializers.BooleanField(default=False)


class NewScheme(InStudy):
    name = serializers.CharField(max_length=200)
    labels = serializers.ListField(child=SchemeLabel(), min_length=2, max_length=36)


class SchemeOut(Shape):
    id = serializers.CharField()
    title = serializers.CharField()
    labels = SchemeLabel(many=True)
    attributes = serializers.ListField(child=serializers.DictField())


class Sample(Shape):
    kind = serializers.ChoiceField(list(sampling.KINDS))
    epochs = serializers.IntegerField(min_value=1, required=False)
    seed = serializers.IntegerField(min_value=0, max_value=2**32 - 1, default=lambda: secrets.randbelow(10**6))
    method = serializers.ChoiceField(list(METHODS), default=next(iter(METHODS)), help_text="For a stratified sample.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["kind"] != "all" and "epochs" not in attrs:
            raise serializers.ValidationError("Say how many epochs to draw.")
        return attrs


class NewRound(InStudy):
    name = serializers.CharField(max_length=200)
    scheme = serializers.CharField(default="six-pattern")
    recordings = serializers.ListField(child=serializers.UUIDField(), min_length=1, max_length=20_000)
    scorers = serializers.ListField(child=serializers.EmailField(), max_length=500)
    sample = Sample(default={"kind": "all"})
    epoch_s = serializers.IntegerField(min_value=5, max_value=300, default=30)
    order = serializers.ChoiceField(Round.Order.choices, default=Round.Order.SHUFFLED.value)
    scorers_per_epoch = serializers.IntegerField(min_value=1, allow_null=True, default=None)
    repeats = serializers.IntegerField(min_value=0, default=0)
    reference_round = serializers.UUIDField(allow_null=True, default=None)
    reference_epochs = serializers.IntegerField(min_value=0, default=0)
    training = serializers.UUIDField(allow_null=True, default=None)


class RoundChange(Shape):
    closed = serializers.BooleanField()


class RoundOut(serializers.ModelSerializer[Round]):
    scheme = serializers.CharField(source="label_scheme.id")
    epoch_s = serializers.SerializerMethodField()

    class Meta:
        model = Round
        fields = [
            "id",
            "study",
            "name",
            "scheme",
            "sample",
            "epoch_s",
            "order",
            "scorers_per_epoch",
            "training",
            "closed",
        ]

    def get_epoch_s(self, scored: Round) -> int:
        return scored.epoch_ms // 1000


class NewScorer(Shape):
    email = serializers.EmailField()


class PartOut(Shape):
    round = serializers.UUIDField(source="round_id")
    name = serializers.CharField(source="round.name")
    alias = serializers.CharField()
    closed = serializers.BooleanField(source="round.closed")
    training = serializers.UUIDField(source="round.training_id", allow_null=True)
    scheme = SchemeOut(source="round.scheme_definition")
    assigned = serializers.IntegerField()
    finished = serializers.IntegerField()


class AssignmentOut(serializers.ModelSerializer[Assignment]):
    duration_s = serializers.SerializerMethodField()

    class Meta:
        model = Assignment
        fields = ["id", "epoch", "duration_s", "revision", "done", "flagged"]

    def get_duration_s(self, assignment: Assignment) -> float:
        return assignment.epoch.duration_ms / 1000


class Segment(Shape):
    onset = FiniteFloat(min_value=-1e6, max_value=1e6)
    duration = FiniteFloat(min_value=-1e6, max_value=1e6)
    label = serializers.CharField()  # type: ignore[assignment]
    comment = serializers.CharField(max_length=1000, allow_blank=True, required=False)
    attributes = serializers.DictField(child=serializers.CharField(), required=False)


class LabelsOut(Shape):
    revision = serializers.IntegerField(min_value=0, max_value=10**9)
    segments = serializers.ListField(child=Segment(), max_length=2000)
    done = serializers.BooleanField(default=False)
    flagged = serializers.BooleanField(default=False)


class Labels(LabelsOut):
    active_s = FiniteFloat(min_value=0, max_value=86400, default=0.0, help_text="Time spent since that revision.")


def segments_from(rows: Rows) -> list[dict[str, Any]]:
    return [{"onset": row[0] / 1000, "duration": row[1] / 1000, "label": row[2], **dict(*row[3:])} for row in rows]


def labels_of(sheet: Sheet) -> dict[str, Any]:
    return {
        "revision": sheet.revision,
        "segments": segments_from(sheet.segments),
        "done": sheet.done,
        "flagged": sheet.flagged,
    }


class NewTraining(InStudy):
    name = serializers.CharField(max_length=200)
    scheme = serializers.CharField(default="six-pattern")
    reference_round = serializers.UUIDField(allow_null=True, default=None)
    test_epochs = serializers.IntegerField(min_value=1, max_value=100, default=20)
    pass_mark = FiniteFloat(min_value=0, max_value=1, default=0.8)


class TrainingOut(serializers.ModelSerializer[Training]):
    scheme = SchemeOut(source="scheme_definition")

    class Meta:
        model = Training
        fields = ["id", "study", "name", "scheme", "test_epochs", "pass_mark"]


class NewAttempt(Shape):
    kind = serializers.ChoiceField(Attempt.Kind.choices)


class AttemptOut(serializers.ModelSerializer[Attempt]):
    email = serializers.CharField(source="user.email")

    class Meta:
        model = Attempt
        fields = ["id", "training", "email", "kind", "finished", "kappa", "passed", "exercises"]
        read_only_fields = fields
