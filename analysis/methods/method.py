"""What a method is, and what it returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.methods.calibration import Calibration, Model
from analysis.parameters import Parameter, checked_values
from analysis.series import Series
from analysis.tracks import Track

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Result:
    track: Track
    parameters: Values = field(default_factory=dict)
    """Every value that the run used, the automatically chosen ones too."""
    model: Model = field(default_factory=dict)
    """What was given or fitted, as JSON."""
    warnings: tuple[str, ...] = ()
    details: Mapping[str, Track] = field(default_factory=dict)
    """Further tracks, such as a detector's own decisions."""
    series: Mapping[str, Series] = field(default_factory=dict)


@dataclass(frozen=True)
class Method:
    id: str
    title: str
    citation: str
    labels: tuple[str, ...]
    belts_needed: int
    compute: Callable[[Features, Values, Model], Result]
    """Gets a checked value for every parameter. It reports only those that it worked out itself."""
    parameters: tuple[Parameter, ...] = ()
    calibration: Calibration | None = None

    def values(self, parameters: Values | None = None, model: Model | None = None) -> dict[str, Any]:
        """The defaults, overridden by the model's `parameters`, overridden by those given."""
        if not isinstance(model or {}, Mapping):
            raise InputError(f"A model for {self.id} must be a JSON object.")
        values = {parameter.name: parameter.default for parameter in self.parameters}
        for given in ((model or {}).get("parameters", {}), parameters or {}):
            values |= checked_values(self.parameters, given, owner=self.id)
        return values

    def run(self, features: Features, *, parameters: Values | None = None, model: Model | None = None) -> Result:
        if len(features.samples) < self.belts_needed:
            raise InputError(f"The method {self.id} needs both a ribcage and an abdomen belt.")
        values = self.values(parameters, model)
        result = self.compute(features, values, model or {})
        return replace(result, parameters=values | dict(result.parameters), model=result.model or model or {})

    def thresholds(self, values: Values) -> dict[str, float]:
        """By statistic, from a result's parameters."""
        used = [parameter for parameter in self.parameters if values.get(parameter.name) is not None]
        return {statistic: values[parameter.name] for parameter in used for statistic in parameter.statistics}
