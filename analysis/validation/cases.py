"""A recording with its reference labels. It is loaded only while it is needed, which bounds the memory."""

from collections.abc import Callable
from dataclasses import dataclass, field

from analysis.features.shared import Features
from analysis.tracks import Track


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    subject: str
    load: Callable[[], Features]
    reference: Track = field(default_factory=lambda: Track.of([]))
    """In the six patterns, without overlaps."""
    obstructive: Track | None = None
    """The obstructive apneas that were scored, if the scheme has a label for them."""
