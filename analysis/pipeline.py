"""Runs the methods on a recording."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.methods.method import Method, Result
from analysis.methods.registry import METHODS, method_named
from analysis.profiles import INFANT, Profile
from analysis.recording import Recording
from analysis.version import __version__


@dataclass(frozen=True)
class Analysis:
    results: dict[str, Result]
    profile: Profile
    duration_s: float
    usable_s: float
    median_rate_bpm: float | None
    warnings: tuple[str, ...]

    def summary(self) -> dict[str, Any]:
        """What `summary.json` holds."""
        return {
            "version": __version__,
            "profile": self.profile.id,
            "duration_s": self.duration_s,
            "usable_s": self.usable_s,
            "median_rate_bpm": self.median_rate_bpm,
            "warnings": list(self.warnings),
            "methods": {
                name: {"parameters": dict(result.parameters), "seconds_by_label": result.track.seconds_by_label()}
                for name, result in self.results.items()
            },
        }


def _chosen(recording: Recording, names: Sequence[str] | None) -> list[Method]:
    wanted = [method_named(name) for name in dict.fromkeys(names or METHODS)]
    possible = [method for method in wanted if method.belts_needed <= len(recording.belts)]
    if not possible or (names and possible != wanted):
        lacking = next(method for method in wanted if method not in possible)
        raise InputError(
            f"The method {lacking.id} needs both a ribcage and an abdomen belt. Say which channels they are."
        )
    return possible


def analyse(
    recording: Recording,
    *,
    profile: Profile = INFANT,
    methods: Sequence[str] | None = None,
    progress: Callable[[float], None] | None = None,
) -> Analysis:
    """Runs the named methods, or all that the channels allow. `progress` is told the share that is done."""
    chosen = _chosen(recording, methods)
    features = Features(recording, profile)
    results: dict[str, Result] = {}
    for method in chosen:
        results[method.id] = method.run(features)
        if progress:
            progress(len(results) / len(chosen))
    return Analysis(
        results=results,
        profile=profile,
        duration_s=recording.duration_s,
        usable_s=float(features.usable.sum() / recording.rate_hz),
        median_rate_bpm=features.median_rate_bpm,
        warnings=(
            *recording.warnings,
            *(f"{name}: {text}" for name, result in results.items() for text in result.warnings),
        ),
    )
