"""What a person may set for a method or a rule set, and the checks on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

from analysis.errors import InputError


@dataclass(frozen=True)
class Parameter:
    """A number from `low` to `high`, or one of `choices`."""

    name: str
    title: str
    default: float | str | None
    """None where the value is worked out from the recording, or the rule is off."""
    low: float = 0.0
    high: float = 1.0
    choices: tuple[str, ...] = ()
    statistics: tuple[str, ...] = ()
    """The ids of the statistics of which this is the threshold."""

    def checked(self, value: object) -> float | str | None:
        if value is None and self.default is None:
            return None
        if self.choices:
            if not isinstance(value, str) or value not in self.choices:
                raise InputError(f"{self.name} must be one of {', '.join(self.choices)}, not {value!r}.")
            return value
        if isinstance(value, bool) or not isinstance(value, Real) or not value <= self.high or value < self.low:
            raise InputError(f"{self.name} must be a number from {self.low:g} to {self.high:g}, not {value!r}.")
        return float(value)


def checked_values(parameters: Sequence[Parameter], given: Mapping[str, Any], *, owner: str) -> dict[str, Any]:
    """The given values alone, each within its range."""
    known = {parameter.name: parameter for parameter in parameters}
    if not isinstance(given, Mapping):
        raise InputError(f"Give the parameters of {owner} as names with values.")
    if unknown := [name for name in given if name not in known]:
        raise InputError(f"{owner} has no parameter {unknown[0]!r}. It has: {', '.join(known) or 'none'}.")
    return {name: known[name].checked(value) for name, value in given.items()}
