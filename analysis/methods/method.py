"""What a method is, and what it returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from analysis.features.shared import Features
from analysis.tracks import Track


@dataclass(frozen=True)
class Result:
    track: Track
    parameters: Mapping[str, Any]
    """Every value that the run used, the automatically chosen ones too."""
    model: Mapping[str, Any] = field(default_factory=dict)
    """What was fitted, as JSON."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Method:
    id: str
    title: str
    citation: str
    labels: tuple[str, ...]
    belts_needed: int
    run: Callable[[Features], Result]
