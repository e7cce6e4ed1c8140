from typing import Any

from rest_framework import serializers

from analysis.methods.registry import METHODS
from webapp.results.models import StudyModel
from webapp.validation import services
from webapp.validation.models import Calibration, Validation
from webapp.web.inputs import FiniteFloat, Shape

_REFERENCE = "`majority`, `em`, `adjudicated`, or an expert's name as the agreement gives it."


class NewValidation(Shape):
    reference = serializers.CharField(max_length=120, default="majority", help_text=_REFERENCE)
    alpha = FiniteFloat(min_value=0, max_value=1, default=0.2, help_text="The bound on false alarms.")


class ValidationOut(serializers.ModelSerializer[Validation]):
    class Meta:
        model = Validation
        fields = ["id", "round", "reference", "alpha", "status", "progress", "error", "created_at"]


class WholeValidationOut(Shape):
    id = serializers.UUIDField()
    status = serializers.CharField()
    progress = serializers.FloatField()
    error = serializers.CharField()
    outdated = serializers.BooleanField(help_text="The round's labels have changed since.")
    result: Any = serializers.DictField(allow_null=True)


class NewCalibration(Shape):
    methods = serializers.ListField(child=serializers.ChoiceField(list(services.NEEDS_LABELS)), allow_empty=False)
    round = serializers.UUIDField(required=False)
    reference = serializers.CharField(max_length=120, default="majority", help_text=_REFERENCE)


class CalibrationOut(serializers.ModelSerializer[Calibration]):
    class Meta:
        model = Calibration
        fields = ["id", "methods", "round", "reference", "status", "progress", "error", "outcomes"]


class ModelChoice(Shape):
    method = serializers.ChoiceField(list(METHODS))
    version = serializers.IntegerField(
        min_value=1, max_value=10**6, default=None, allow_null=True, help_text="Null: the defaults."
    )


class StudyModelOut(serializers.ModelSerializer[StudyModel]):
    class Meta:
        model = StudyModel
        fields = ["id", "method", "version", "in_use", "model", "recording_ids", "source", "created_at"]
