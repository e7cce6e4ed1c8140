"""The timeline on which statistics are computed: the recorded stretches end to end, thinned to about 12.5 Hz."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from analysis.arrays import Bools, Floats, Ints, run_starts, true_runs
from analysis.errors import InputError
from analysis.features.clock import Clock
from analysis.labels import NO_DATA
from analysis.profiles import Profile
from analysis.recording import Recording
from analysis.tracks import Track

SHORTEST_STRETCH_S = 5.0
THINNED_RATE_HZ = 12.5
"""At 10 Hz, over 2 % of the labels of a restless infant differ from those at the full rate."""
_PIECE_S = 3600.0
"""Long stretches are filtered in pieces, which bounds the memory and keeps the work in the processor's cache."""
_OVERLAP_S = 120.0
"""Longer than any of the filters rings."""

Compute = Callable[[Floats], Sequence[Floats] | Floats]


def block_means(x: Floats, step: int) -> Floats:
    """The mean of each `step` values along the last axis, whose length must be a multiple of it."""
    total: Floats = x[..., ::step].astype(np.float32 if x.dtype != np.float64 else np.float64)
    for offset in range(1, step):
        total += x[..., offset::step]
    return total / step


class Grid:
    """Each point stands for `step` samples. Nothing is ever computed across a gap."""

    def __init__(self, recording: Recording, profile: Profile, *, thinned: bool, duration_s: float) -> None:
        self.sample_clock = Clock(recording.rate_hz / profile.tempo)
        self.step = max(int(self.sample_clock.rate_hz / THINNED_RATE_HZ), 1) if thinned else 1
        self.clock = Clock(self.sample_clock.rate_hz / self.step)
        self.step_s = self.step / recording.rate_hz
        self._sample_ms = 1000 / recording.rate_hz
        self._duration_ms = round(duration_s * 1000)
        shortest = SHORTEST_STRETCH_S * self.sample_clock.rate_hz
        spans = [(first, last) for first, last in true_runs(recording.recorded()) if last - first >= shortest]
        if not spans:
            needed_s = SHORTEST_STRETCH_S / profile.tempo
            raise InputError(f"The recording is too short: it needs {needed_s:.0f} s without a gap.")
        self._firsts, self._lasts = np.array(spans).T
        self._bounds = np.append(0, np.cumsum(-((self._firsts - self._lasts) // self.step)))
        self.stretches = [slice(first, last) for first, last in pairwise(self._bounds.tolist())]

    def __len__(self) -> int:
        return int(self._bounds[-1])

    def _pieces(self) -> Iterator[tuple[int, slice, slice]]:
        """The number of each piece's stretch, the points that it gives, and the points that it reads."""
        length, overlap = (round(span_s * self.clock.rate_hz) for span_s in (_PIECE_S, _OVERLAP_S))
        for number, stretch in enumerate(self.stretches):
            for first in range(stretch.start, stretch.stop, length):
                last = min(first + length, stretch.stop)
                read = slice(max(first - overlap, stretch.start), min(last + overlap, stretch.stop))
                yield number, slice(first, last), read

    def _assembled(self, compute: Callable[[int, slice], Sequence[Floats] | Floats]) -> Floats:
        result = np.zeros((0, 0), np.float32)
        for number, given, read in self._pieces():
            rows = compute(number, read)
            if not result.size:
                result = np.empty((len(rows), len(self)), np.float32)
            for target, row in zip(result, rows, strict=True):
                target[given] = row[given.start - read.start : given.stop - read.start]
        return result

    def map(self, compute: Compute, *rows: Floats | Bools) -> Floats:
        """Applies a computation of short memory to rows of points, piece by piece."""
        return self._assembled(lambda _, read: compute(np.vstack([row[..., read] for row in rows], dtype=np.float64)))

    def map_samples(self, compute: Compute, signals: Sequence[Floats]) -> Floats:
        """As `map`, but `compute` gets the recording's own samples, `step` for each point that it returns."""

        def on_piece(number: int, read: slice) -> Sequence[Floats] | Floats:
            first = self._firsts[number] + (read.start - self._bounds[number]) * self.step
            count = (read.stop - read.start) * self.step
            rows = np.empty((len(signals), count))
            for row, samples in zip(rows, signals, strict=True):
                part = samples[first : min(first + count, self._lasts[number])]
                row[: len(part)], row[len(part) :] = part, part[-1]
            return compute(rows)

        return self._assembled(on_piece)

    def replace_stretches(self, compute: Callable[[Floats], Floats], rows: Floats) -> Floats:
        """Applies a computation of long memory to each row of each whole stretch, in place."""
        for row in rows:
            for stretch in self.stretches:
                row[stretch] = compute(row[stretch])
        return rows

    def onsets_ms(self, points: Ints) -> Ints:
        """When the samples behind each point begin."""
        number = np.searchsorted(self._bounds, points, side="right") - 1
        samples = self._firsts[number] + (points - self._bounds[number]) * self.step
        onsets: Ints = np.round(samples * self._sample_ms).astype(np.int64)
        return onsets

    @cached_property
    def times_ms(self) -> Ints:
        """The middle of each point's samples."""
        times, middle_ms = np.empty(len(self), np.int64), round((self.step - 1) / 2 * self._sample_ms)
        for _, given, _ in self._pieces():
            times[given] = self.onsets_ms(np.arange(given.start, given.stop)) + middle_ms
        return times

    def _with_bounds(self, starts: Ints) -> Ints:
        return starts if len(self.stretches) == 1 else np.union1d(starts, self._bounds[:-1])

    def runs(self, codes: Ints) -> tuple[Ints, Ints]:
        """The first point and the length of each run of equal codes. A gap ends a run."""
        starts = self._with_bounds(run_starts(codes))
        return starts, np.diff(starts, append=len(self))

    def lasting(self, mask: Bools, least_s: float) -> Bools:
        """The runs of `mask` that last at least so many of the recording's own seconds."""
        starts, lengths = self.runs(mask.view(np.int8))
        return np.repeat(mask[starts] & (lengths * self.step_s >= least_s - 1e-9), lengths)

    def bridged(self, mask: Bools, under_s: float) -> Bools:
        """`mask` with the breaks between its runs filled, where they are shorter than so many seconds."""
        starts, lengths = self.runs(mask.view(np.int8))
        inner = ~np.isin(starts, self._bounds) & ~np.isin(starts + lengths, self._bounds)
        return np.repeat(mask[starts] | (inner & (lengths * self.step_s < under_s - 1e-9)), lengths)

    def track(self, codes: Ints, labels: tuple[str, ...]) -> Track:
        """A track over the whole recording from one code for each point. The code after the last label is no data."""
        starts, _ = self.runs(codes)
        places = np.searchsorted(starts, self._bounds)
        gaps_ms = np.round(np.append(0, self._lasts) * self._sample_ms).astype(np.int64)
        edges = np.minimum(np.insert(self.onsets_ms(starts), places, gaps_ms), self._duration_ms)
        if self._duration_ms - edges[-1] < self._sample_ms:
            edges[-1] = self._duration_ms
        values = np.insert(codes[starts].astype(np.int64), places, len(labels))
        kept = np.diff(edges, append=self._duration_ms) > 0
        return Track.from_edges(np.append(edges[kept], self._duration_ms), values[kept], (*labels, NO_DATA))
