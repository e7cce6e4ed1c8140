"""Label schemes: what a scorer may choose from, and how that maps onto a method's labels."""

from dataclasses import dataclass

from analysis import labels
from analysis.tracks import Track


@dataclass(frozen=True)
class Label:
    name: str
    key: str
    colour: str
    definition: str
    pattern: str | None
    """Which of the six patterns this is, when it is compared with a method."""


@dataclass(frozen=True)
class Scheme:
    id: str
    title: str
    labels: tuple[Label, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(label.name for label in self.labels)

    def mapping_onto(self, method_labels: tuple[str, ...]) -> dict[str, str | None]:
        """Each label's counterpart among a method's; None where the method has no word for it."""
        return {
            label.name: labels.counterpart(label.pattern, method_labels) if label.pattern else None
            for label in self.labels
        }

    def forbidden_overlap_ms(self, track: Track) -> int | None:
        """When the track first has two labels at once that the scheme does not allow together."""
        return track.first_overlap_ms()


def _pattern(name: str, key: str, definition: str) -> Label:
    return Label(name, key, labels.COLOURS[name], definition, name)


_FOUR_STATES = (
    _pattern(labels.SYNCHRONOUS, "s", "Regular breaths on both belts, within 90° of each other."),
    _pattern(labels.ASYNCHRONOUS, "a", "Regular breaths on both belts, more than 90° apart."),
    _pattern(labels.PAUSE, "p", "Both belts move less than about a tenth as much as in the breaths before."),
    _pattern(labels.MOVEMENT, "m", "Irregular excursions that do not look like breaths."),
)
FOUR_STATE = Scheme("four-state", "Four states", _FOUR_STATES)
SIX_PATTERN = Scheme(
    "six-pattern",
    "Six patterns",
    (
        *_FOUR_STATES,
        _pattern(labels.SIGH, "i", "A single breath, 2.5 to 3 times as large as usual."),
        _pattern(labels.UNKNOWN, "u", "None of the other patterns, or a bad signal."),
    ),
)
SCHEMES = {scheme.id: scheme for scheme in (SIX_PATTERN, FOUR_STATE)}
