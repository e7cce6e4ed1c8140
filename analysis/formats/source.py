"""What every reader of recordings is given, and what it returns: a file's channels, described but not yet read."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from analysis.arrays import Floats
from analysis.errors import InputError

EXCERPT_S = 20
_DAY_S = 86400


@dataclass(frozen=True)
class RawLayout:
    """Binary samples with no header that we can read: one of each channel in turn."""

    header_bytes: int
    channel_count: int
    sample_type: str
    """A key of `raw.SAMPLE_TYPES`."""


@dataclass(frozen=True)
class Hints:
    """What a person has said of a file that does not say it itself."""

    rate_hz: float | None = None
    decimal_mark: str | None = None
    raw: RawLayout | None = None
    scorer: str | None = None
    """Whose rows to take from a table of labels that has several people's."""

    def __post_init__(self) -> None:
        if self.rate_hz is not None and not 0.01 <= self.rate_hz <= 100_000:
            raise InputError(f"A sampling rate of {self.rate_hz:g} Hz is not plausible. Give one from 0.01 to 100,000.")


@dataclass(frozen=True, eq=False)
class Block:
    """Evenly spaced samples, from `start_s` after the start of the recording."""

    start_s: float
    samples: Floats
    rate_hz: float | None = None
    """Where it is not the channel's."""


@dataclass(frozen=True)
class Channel:
    name: str
    rate_hz: float | None
    """None when the file does not say."""
    read: Callable[[], list[Block]]
    excerpt: Callable[[], Floats] | None = None
    """About `EXCERPT_S` from the middle, where that is much cheaper than reading it all."""
    column: int | None = None
    """Its column in a table, from 1."""
    named: bool = True
    """False if the name is one that we made up."""


@dataclass(frozen=True)
class Source:
    """Warnings leave the site with the results, so they never quote the file."""

    format: str
    channels: tuple[Channel, ...]
    duration_s: float | None
    gaps: tuple[tuple[float, float], ...] = ()
    warnings: tuple[str, ...] = ()
    clock_s: float | None = None
    """The time of day of the first sample, in seconds from midnight."""
    first_stamp_s: float | None = None
    """The first value of a column of times."""


def gaps_between(spans: Iterable[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """The times from zero on that none of the `(start_s, end_s)` spans covers."""
    gaps, reached_s = [], 0.0
    for start_s, end_s in sorted(spans):
        if start_s - reached_s > 1e-3:
            gaps.append((round(reached_s, 6), round(start_s, 6)))
        reached_s = max(reached_s, end_s)
    return tuple(gaps)


def clock_difference_s(later_s: float, earlier_s: float) -> float:
    """Between two times of day, the short way round the clock."""
    return (later_s - earlier_s + _DAY_S / 2) % _DAY_S - _DAY_S / 2
