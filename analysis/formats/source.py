"""What every reader of recordings returns: a file's channels, described but not yet read."""

from collections.abc import Callable
from dataclasses import dataclass

from analysis.arrays import Floats

MAX_DURATION_S = 14 * 86400


@dataclass(frozen=True, eq=False)
class Block:
    """Evenly spaced samples, from `start_s` after the start of the recording."""

    start_s: float
    samples: Floats


@dataclass(frozen=True)
class Channel:
    name: str
    rate_hz: float | None
    """None when the file does not say."""
    read: Callable[[], list[Block]]


@dataclass(frozen=True)
class Source:
    format: str
    channels: tuple[Channel, ...]
    duration_s: float | None
    gaps: tuple[tuple[float, float], ...] = ()
    warnings: tuple[str, ...] = ()
