import secrets
from typing import Any

from rest_framework import serializers

from analysis.schemes import SCHEMES
from analysis.tracks import Track
from webapp.results.serializers import segments_of
from webapp.scoring.models import Annotation, Assignment, Round
from webapp.web.inputs import FiniteFloat, Shape


class Sample(Shape):
    kind = serializers.ChoiceField(["all", "random"])
    epochs = serializers.IntegerField(min_value=1, required=False)
    seed = serializers.IntegerField(min_value=0, max_value=2**32 - 1, default=lambda: secrets.randbelow(10**6))

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["kind"] != "all" and "epochs" not in attrs:
            raise serializers.ValidationError("Say how many epochs to draw.")
        return attrs


class NewRound(Shape):
    study = serializers.UUIDField()
    name = serializers.CharField(max_length=200)
    scheme = serializers.ChoiceField(list(SCHEMES), default="six-pattern")
    recordings = serializers.ListField(child=serializers.UUIDField(), min_length=1)
    scorers = serializers.ListField(child=serializers.EmailField(), min_length=1)
    sample = Sample(default={"kind": "all"})


class RoundOut(serializers.ModelSerializer[Round]):
    class Meta:
        model = Round
        fields = ["id", "study", "name", "scheme", "sample"]


class AssignmentOut(serializers.ModelSerializer[Assignment]):
    duration_s = serializers.SerializerMethodField()

    class Meta:
        model = Assignment
        fields = ["id", "epoch", "duration_s", "revision", "done"]

    def get_duration_s(self, assignment: Assignment) -> float:
        return assignment.epoch.duration_ms / 1000


class Segment(Shape):
    onset = FiniteFloat(min_value=-1e6, max_value=1e6)
    duration = FiniteFloat(min_value=-1e6, max_value=1e6)
    label = serializers.CharField()  # type: ignore[assignment]


class Labels(Shape):
    revision = serializers.IntegerField(min_value=0, max_value=10**9)
    segments = serializers.ListField(child=Segment(), max_length=2000)
    done = serializers.BooleanField(default=False)


def labels_of(saved: Assignment | Annotation) -> dict[str, Any]:
    return {"revision": saved.revision, "segments": segments_of(Track.of(saved.segments)), "done": saved.done}
