"""What an event is, and what a recording's events add up to."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from analysis.events.rules import RuleSet

CENTRAL_APNEA = "central-apnea"
OBSTRUCTIVE_APNEA = "obstructive-apnea"
MIXED_APNEA = "mixed-apnea"
POST_SIGH_APNEA = "post-sigh-apnea"
PERIODIC_BREATHING = "periodic-breathing"
DESATURATION = "desaturation"
BRADYCARDIA = "bradycardia"

APNEAS = (CENTRAL_APNEA, OBSTRUCTIVE_APNEA, MIXED_APNEA, POST_SIGH_APNEA)
KINDS = (*APNEAS, PERIODIC_BREATHING, DESATURATION, BRADYCARDIA)
TITLES = {
    CENTRAL_APNEA: "Central apnea",
    OBSTRUCTIVE_APNEA: "Suspected obstructive apnea",
    MIXED_APNEA: "Suspected mixed apnea",
    POST_SIGH_APNEA: "Post-sigh apnea",
    PERIODIC_BREATHING: "Periodic breathing",
    DESATURATION: "Desaturation",
    BRADYCARDIA: "Bradycardia",
}
"""Belts cannot show that no air flows, so an obstruction is only ever suspected."""
COLOURS = dict(zip(KINDS, ("#882255", "#332288", "#aa4499", "#cc6677", "#999933", "#117733", "#44aa99"), strict=True))


class Finding(NamedTuple):
    """An event before the oximeter's values are added."""

    onset_ms: int
    end_ms: int
    kind: str
    rule: str


@dataclass(frozen=True)
class Event:
    kind: str
    onset_ms: int
    duration_ms: int
    rule: str
    """The rule that made it, in words, with its figures."""
    spo2_nadir: float | None
    lowest_pulse_bpm: float | None

    @property
    def end_ms(self) -> int:
        return self.onset_ms + self.duration_ms


@dataclass(frozen=True)
class Events:
    """In order of onset."""

    events: tuple[Event, ...]
    rules: RuleSet
    usable_s: float
    """The time that the track labels and in which the belts work."""
    unmeasured: frozenset[str] = frozenset()
    """The kinds that could not be looked for, because the oximeter gave nothing in that time."""

    def counts(self) -> dict[str, int]:
        return {kind: sum(event.kind == kind for event in self.events) for kind in KINDS}

    def per_hour(self) -> dict[str, float | None]:
        """For each hour of usable signal; None if there is none, or the kind could not be looked for."""
        return {
            kind: 3600 * count / self.usable_s if self.usable_s and kind not in self.unmeasured else None
            for kind, count in self.counts().items()
        }

    def summary(self) -> dict[str, Any]:
        return {
            "rule_set": self.rules.name,
            "rules": dict(self.rules.values),
            "usable_s": self.usable_s,
            "unmeasured": sorted(self.unmeasured),
            "counts": self.counts(),
            "per_hour": self.per_hour(),
        }
