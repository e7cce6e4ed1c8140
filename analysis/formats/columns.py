"""Makes a source of columns of numbers, with or without a column of times."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.formats.source import Block, Channel, Source


def _blocks(samples: Floats, stretches: list[tuple[float, int, int]]) -> list[Block]:
    return [Block(start_s, samples[first:last]) for start_s, first, last in stretches]


def source_of_columns(format_name: str, names: Sequence[str], columns: Floats, times_s: Floats | None) -> Source:
    """`columns` has a row for each sample. Where the times jump, the source has a gap."""
    rate_hz, duration_s = None, None
    stretches, gaps = [(0.0, 0, len(columns))], []
    if times_s is not None:
        steps = np.diff(times_s)
        if len(steps) == 0:
            raise InputError("The recording is too short: it holds a single sample.")
        if not (steps > 0).all():
            row = int(np.flatnonzero(~(steps > 0))[0]) + 2
            raise InputError(f"The time does not increase at data row {row}. Check the file's time column.")
        even = steps < 1.75 * np.median(steps)
        rate_hz = float(f"{1 / steps[even].mean():.9g}")
        times_s = times_s - times_s[0]
        edges = [0, *(np.flatnonzero(~even) + 1).tolist(), len(columns)]
        stretches = [(float(times_s[first]), first, last) for first, last in pairwise(edges)]
        gaps = [(float(times_s[edge - 1]) + 1 / rate_hz, float(times_s[edge])) for edge in edges[1:-1]]
        duration_s = round(float(times_s[-1]) + 1 / rate_hz, 6)
    channels = (Channel(name, rate_hz, partial(_blocks, columns[:, i], stretches)) for i, name in enumerate(names))
    return Source(format_name, tuple(channels), duration_s, tuple(gaps))
