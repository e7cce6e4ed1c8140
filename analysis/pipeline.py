"""Runs the methods on a recording."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from analysis.errors import InputError
from analysis.events.detection import find_events, read_share
from analysis.events.event import Events
from analysis.events.evidence import Evidence, evidence_of
from analysis.events.rules import RuleSet, default_rules
from analysis.features.rate import breath_rates, rate_by_epoch
from analysis.features.shared import Features
from analysis.labels import APNEA, PAUSE
from analysis.methods.calibration import Model
from analysis.methods.method import Method, Result, Values
from analysis.methods.registry import METHODS, method_named
from analysis.profiles import INFANT, Profile
from analysis.recording import Recording
from analysis.series import Series
from analysis.version import __version__

_ENOUGH_READ = 0.8


@dataclass(frozen=True)
class Analysis:
    results: dict[str, Result]
    profile: Profile
    duration_s: float
    usable_s: float
    median_rate_bpm: float | None
    rates: Series
    """Breaths a minute in each 30 s."""
    events: Events
    events_from: str
    """The method whose track gave the events: of those that ran and label pauses, the first in the registry."""
    evidence: Evidence
    """With it, `find_events` gives the events of any other track."""
    belt_units: tuple[float, ...]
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
            "events": {"method": self.events_from, **self.events.summary()},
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


def _rate_warnings(rate_bpm: float | None, profile: Profile) -> list[str]:
    low, high = (60 * edge for edge in profile.breathing_band_hz)
    if rate_bpm is None or low <= rate_bpm <= high:
        return []
    return [
        f"The breathing rate, about {rate_bpm:.0f} a minute, lies outside the {profile.id} profile's band of "
        f"{low:.0f} to {high:.0f}. Check the profile and the sampling rate: the labels are not to be trusted."
    ]


def _event_warnings(leading: Result, method: str, evidence: Evidence, rules: RuleSet) -> list[str]:
    """What could not be looked for, so that nobody takes its count of 0 for a finding."""
    warnings = []
    if APNEA in METHODS[method].labels:
        warnings.append(
            f"The events come from {method}, which reads one belt and sees only pauses of "
            f"{leading.parameters['apnea_s']:g} s or more. Shorter ones are missed, also in periodic breathing, "
            "and obstructive, mixed and post-sigh apneas cannot be told apart or found."
        )
    elif PAUSE not in METHODS[method].labels:
        warnings.append(f"The method {method} does not tell pauses apart, so no central apnea can be found.")
    sources = [("SpO2 reading", "desaturations", evidence.spo2)]
    if rules.values["bradycardia_bpm"] or rules.values["deep_bradycardia_bpm"]:
        sources.append(("pulse from a PPG", "bradycardias", evidence.pulse_bpm))
    for name, kinds, series in sources if len(evidence.usable) else ():
        if not (share := read_share(series, evidence.usable)):
            warnings.append(f"There is no {name}, so {kinds}, and apneas that need one, cannot be found.")
        elif share < _ENOUGH_READ:
            warnings.append(
                f"There is no {name} for {100 * (1 - share):.0f} % of the usable time. "
                f"The rates of {kinds}, and of apneas that need one, may be too low."
            )
    return warnings


def analyse(
    recording: Recording,
    *,
    profile: Profile = INFANT,
    methods: Sequence[str] | None = None,
    parameters: Mapping[str, Values] | None = None,
    models: Mapping[str, Model] | None = None,
    rules: RuleSet | None = None,
    progress: Callable[[float], None] | None = None,
) -> Analysis:
    """Runs the named methods, or all that the channels allow. `progress` is told the share that is done.

    `parameters` and `models` are keyed by method. Events follow `rules`, by default the profile's.
    """
    chosen, parameters, models = _chosen(recording, methods), parameters or {}, models or {}
    for name in (*parameters, *models):
        method_named(name).values(parameters.get(name), models.get(name))
    features = Features(recording, profile)
    results: dict[str, Result] = {}
    for method in chosen:
        results[method.id] = method.run(features, parameters=parameters.get(method.id), model=models.get(method.id))
        features.release()
        if progress:
            progress(len(results) / len(chosen))
    rate_bpm, evidence = breath_rates(features).median(), evidence_of(features)
    with_pauses = [name for name, method in METHODS.items() if name in results and {PAUSE, APNEA} & set(method.labels)]
    leading = (with_pauses or list(results))[0]
    events = find_events(results[leading].track, evidence, rules or default_rules(profile))
    return Analysis(
        results=results,
        profile=profile,
        duration_s=recording.duration_s,
        usable_s=min(events.usable_s, recording.duration_s),
        median_rate_bpm=rate_bpm,
        rates=rate_by_epoch(features),
        events=events,
        events_from=leading,
        evidence=evidence,
        belt_units=tuple(features.belt_units),
        warnings=(
            *recording.warnings,
            *features.faults.warnings,
            *_rate_warnings(rate_bpm, profile),
            *_event_warnings(results[leading], leading, evidence, events.rules),
            *(f"{name}: {text}" for name, result in results.items() for text in result.warnings),
        ),
    )
