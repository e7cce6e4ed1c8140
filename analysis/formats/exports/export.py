"""What every writer of tracks is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from analysis.tracks import Segment, Track


@dataclass(frozen=True)
class Remark:
    """What a scorer added to a segment."""

    segment: Segment
    comment: str = ""
    attributes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Export:
    track: Track
    recording: str
    """The subject's code and the recording's number."""
    rater: str
    duration_s: float
    remarks: Sequence[Remark] = ()
    parameters: Mapping[str, object] = field(default_factory=dict)
    detectors: Mapping[str, Track] = field(default_factory=dict)
    """By label, a detector's own decisions, where a method has them apart from its track."""
