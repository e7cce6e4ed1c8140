"""Label schemes: what a scorer may choose from, and how that maps onto a method's labels."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from analysis import labels
from analysis.tracks import UNSCORED, Track

_PRECEDENCE = (*labels.PRECEDENCE, None)


@dataclass(frozen=True)
class Label:
    name: str
    key: str
    colour: str
    definition: str
    pattern: str | None
    """Which of the six patterns this is, when it is compared with a method."""
    overlaps: bool = False
    """Whether it may be given together with other labels. Those that may not exclude each other."""


@dataclass(frozen=True)
class Attribute:
    """Something that a scorer may add to a segment."""

    name: str
    title: str
    choices: tuple[str, ...]


@dataclass(frozen=True)
class Scheme:
    id: str
    title: str
    labels: tuple[Label, ...]
    attributes: tuple[Attribute, ...] = ()

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """The inverse of `dataclasses.asdict`."""
        attributes = (Attribute(one["name"], one["title"], tuple(one["choices"])) for one in data["attributes"])
        return cls(data["id"], data["title"], tuple(Label(**one) for one in data["labels"]), tuple(attributes))

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(label.name for label in self.labels)

    @property
    def colours(self) -> dict[str, str]:
        return {label.name: label.colour for label in self.labels}

    @property
    def has_overlaps(self) -> bool:
        return any(label.overlaps for label in self.labels)

    def mapping_onto(self, method_labels: tuple[str, ...]) -> dict[str, str | None]:
        """Each label's counterpart among a method's; None where the method has no word for it."""
        return {
            label.name: labels.counterpart(label.pattern, method_labels) if label.pattern else None
            for label in self.labels
        }

    def mapping_from_patterns(self) -> dict[str, str | None]:
        """For each of the six patterns, the first label that stands for it."""
        return {
            pattern: next((one.name for one in self.labels if one.pattern == pattern), None)
            for pattern in labels.SIX_PATTERNS
        }

    def forbidden_overlap_ms(self, track: Track) -> int | None:
        """When the track first has two labels at once that the scheme does not allow together."""
        exclusive = {label.name for label in self.labels if not label.overlaps}
        for group in (exclusive, *({label.name} for label in self.labels if label.overlaps)):
            if (at_ms := track.relabelled(dict.fromkeys(set(track.labels) - group)).first_overlap_ms()) is not None:
                return at_ms
        return None

    def flattened(self, track: Track) -> Track:
        """One label at a time. Pause comes first, then movement, sigh, asynchronous, synchronous and the rest."""
        if track.first_overlap_ms() is None:
            return track
        edges = np.union1d(track.onsets_ms, track.ends_ms)
        codes = np.full(len(edges) - 1, UNSCORED)
        for label in sorted(self.labels, key=lambda one: _PRECEDENCE.index(one.pattern))[::-1]:
            alone = track.relabelled(dict.fromkeys(set(track.labels) - {label.name}))
            codes[alone.codes_at(edges[:-1]) != UNSCORED] = self.names.index(label.name)
        return Track.from_edges(edges, codes, self.names)

    def in_combinations(self, track: Track) -> Track:
        """One label at a time with nothing lost: labels that overlap make one, named like `pause + sigh`."""
        if track.first_overlap_ms() is None:
            return track
        edges = np.union1d(track.onsets_ms, track.ends_ms)
        bits = np.zeros(len(edges) - 1, np.int64)
        for bit, name in enumerate(self.names):
            alone = track.relabelled(dict.fromkeys(set(track.labels) - {name}))
            bits[alone.codes_at(edges[:-1]) != UNSCORED] |= 1 << bit
        found, codes = np.unique(bits, return_inverse=True)
        names = [" + ".join(name for bit, name in enumerate(self.names) if one >> bit & 1) for one in found.tolist()]
        return Track.from_edges(edges, np.where(bits, codes, UNSCORED), names)


def _pattern(name: str, key: str, definition: str) -> Label:
    return Label(name, key, labels.COLOURS[name], definition, name)


_FOUR_STATES = (
    _pattern(labels.SYNCHRONOUS, "s", "Regular breaths on both belts, within 90° of each other."),
    _pattern(labels.ASYNCHRONOUS, "a", "Regular breaths on both belts, more than 90° apart."),
    _pattern(labels.PAUSE, "p", "Both belts move less than about a tenth as much as in the breaths before."),
    _pattern(labels.MOVEMENT, "m", "Irregular excursions that do not look like breaths."),
)
_SIGH = _pattern(labels.SIGH, "i", "A single breath, 2.5 to 3 times as large as usual.")
_UNKNOWN = _pattern(labels.UNKNOWN, "u", "None of the other patterns, or a bad signal.")
_QUALITIES = ("good", "poor: movement", "poor: low amplitude", "poor: other")

FOUR_STATE = Scheme("four-state", "Four states", _FOUR_STATES)
SIX_PATTERN = Scheme("six-pattern", "Six patterns", (*_FOUR_STATES, _SIGH, _UNKNOWN))
APNEASCORE = Scheme(
    "apneascore",
    "ApneaScore's 18 events",
    (
        *(replace(label, overlaps=True) for label in _FOUR_STATES),
        Label("tech", "t", "#555555", "A fault of the equipment, such as a lead that is off.", labels.UNKNOWN),
        Label("glitch", "g", "#bbbbbb", "A belt's baseline jumps.", labels.UNKNOWN),
        Label("odd", "d", "#999933", "Breaths that are not shaped like a sine wave.", labels.UNKNOWN),
        Label("poor", "q", "#999999", "The signal of either belt is of low quality.", labels.UNKNOWN),
        Label("none", "n", "#dddddd", "ApneaScore's spare event, for the study to define.", None),
        Label("break", "b", "#44aa99", "Braking: breaths with a slow exhalation.", None),
        _SIGH,
        Label("obstructive-apnea", "o", "#332288", "Asynchronous breaths next to a pause.", None),
        Label("obstructive-hypopnea", "h", "#88ccee", "Breathing that an obstruction reduces.", None),
        Label("desaturation", "e", "#117733", "Oxygen saturation falls by 5 % or more.", None),
        Label("mixed-apnea", "x", "#aa4499", "An apnea with a central and an obstructive part.", None),
        Label("central-apnea", "c", "#882255", "An apnea with no effort to breathe.", labels.PAUSE),
        Label("post-sigh-apnea", "y", "#cc6677", "An apnea that follows a sigh.", labels.PAUSE),
        Label("other", "r", "#ddcc77", "Anything that no other event describes.", labels.UNKNOWN),
    ),
    (
        Attribute("position", "Position", ("supine", "lateral", "prone", "unknown")),
        Attribute("sigh", "Sigh", ("before", "after")),
        Attribute("belt_quality", "Quality of the belts", _QUALITIES),
        Attribute("spo2_quality", "Quality of SpO2", _QUALITIES),
        Attribute("shape", "Shape of the breaths", ("non-sinusoidal",)),
    ),
)
"""Section 3.1.2 and Appendix A of Aoude's thesis. Its "Norm Breath" is `synchronous`."""
SCHEMES = {scheme.id: scheme for scheme in (SIX_PATTERN, FOUR_STATE, APNEASCORE)}
