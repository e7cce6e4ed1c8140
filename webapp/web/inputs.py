"""Checks what a request sends."""

import math
from typing import Any

from rest_framework import serializers


class Shape(serializers.Serializer[Any]):
    """The shape of a request or an answer that is not a model's."""

    @classmethod
    def checked(cls, data: object) -> dict[str, Any]:
        serializer = cls(data=data)
        serializer.is_valid(raise_exception=True)
        values: dict[str, Any] = serializer.validated_data
        return values


class FiniteFloat(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not math.isfinite(value := super().to_internal_value(data)):
            raise serializers.ValidationError("A finite number is required.")
        return value
