"""Single breaths on one belt, and the size of the regular ones around each moment."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, Ints, run_starts
from analysis.features.clock import Clock, Filter
from analysis.features.grid import Grid

WIDE_BAND = Filter(0.3, 2.5, 2)
"""Gentle enough not to ring on into a pause."""
_LENGTH_TOLERANCE = 0.35
_SIZE_TOLERANCE = 0.6
"""By how much a breath may exceed its neighbour and still be like it."""
_STEADY_RUN = 6
"""Noise seldom gives so many like cycles in a row, and sleep seldom gives fewer."""
_LEAST_STEADY_SHARE = 0.015
_LEAST_SIZE = 0.15
"""Of the recording's usual breath. A smaller rhythm is the heart, seen through a pause."""
_REFERENCE_BREATHS = 121


@dataclass(frozen=True, eq=False)
class Breaths:
    """Cycles from one inspiration to the next, in points of the grid."""

    starts: Floats
    lengths: Floats
    sizes: Floats
    """From trough to peak of a sinusoid with the same power, which does not depend on where the points fall."""
    steady: Bools
    """Whether the cycle is one of a run of like ones, and so is surely breathing."""
    plausible: Bools
    """Whether it is like one of its neighbours, and large enough to be a breath."""

    def usual_size(self, count: int) -> Floats:
        """At each point, the median size of the steady breaths around it; without any, that of the median effort."""
        if not self.steady.any():
            return np.full(count, np.sqrt(8), np.float32)
        sizes = self.sizes[self.steady]
        medians = scipy.ndimage.median_filter(sizes, min(_REFERENCE_BREATHS, len(sizes) | 1), mode="reflect")
        edges = np.append(0, self.starts[self.steady][1:].astype(np.int64))
        return np.repeat(medians.astype(np.float32), np.diff(edges, append=count))


def rises(x: Floats, margin: Floats | float) -> Ints:
    """Where `x` first exceeds the margin after it has been below its negative."""
    side = (x > margin).astype(np.int8) - (x < -margin)
    starts = run_starts(side)
    starts = starts[side[starts] != 0]
    return np.asarray(starts[1:][side[starts[1:]] > side[starts[:-1]]])


def excursions(x: Floats, starts: Ints) -> Floats:
    """The range of `x` from each start to the next."""
    if len(starts) < 2:
        return np.zeros(0)
    sizes: Floats = (np.maximum.reduceat(x, starts) - np.minimum.reduceat(x, starts))[:-1]
    return sizes


def _cycles(wave: Floats, roughness: Floats, clock: Clock) -> tuple[Floats, Floats, Floats]:
    """The starts, lengths and sizes of one stretch's cycles. One that is no larger than the noise has size 0."""
    margin = 0.3 * clock.rms(wave, 3.0) + 1e-4
    at = rises(wave, margin)
    if len(at) < 2:
        return np.zeros(0), np.zeros(0), np.zeros(0)
    before, after = wave[at - 1] - margin[at - 1], wave[at] - margin[at]
    times = at - after / (after - before)
    sizes = np.sqrt(8 * np.add.reduceat(wave * wave, at, dtype=np.float64)[:-1] / np.diff(times))
    noise = np.add.reduceat(roughness, at)[:-1] / np.diff(at)
    return times[:-1], np.diff(times), np.where(sizes**2 / 8 > noise / 2, sizes, 0)


def _alike(values: Floats, factor: float) -> Bools:
    return (values[1:] < factor * values[:-1]) & (values[:-1] < factor * values[1:])


def find_breaths(wave: Floats, roughness: Floats, grid: Grid) -> Breaths:
    """`wave` is a belt in `WIDE_BAND`, and `roughness` the power of its sensor noise."""
    parts = [_cycles(wave[stretch], roughness[stretch], grid.clock) for stretch in grid.stretches]
    starts = np.concatenate([part[0] + stretch.start for part, stretch in zip(parts, grid.stretches, strict=True)])
    lengths, sizes = (np.concatenate([part[column] for part in parts]) for column in (1, 2))
    steady, plausible = np.zeros((2, len(starts)), bool)
    if len(starts) > 1:
        run = np.append(0, np.cumsum(~(_alike(lengths, 1 + _LENGTH_TOLERANCE) & _alike(sizes, 1 + _SIZE_TOLERANCE))))
        counts, points = np.bincount(run), np.bincount(run, lengths)
        plausible = counts[run] > 1
        # A recording of a few breaths has no room for a full run.
        steady = ((counts >= _STEADY_RUN) | ((counts >= 2) & (points > len(wave) / 4)))[run]
    if steady.any():
        usual = np.quantile(sizes[steady], 0.75, weights=lengths[steady], method="inverted_cdf")
        steady &= sizes > _LEAST_SIZE * usual
        plausible &= sizes > _LEAST_SIZE * usual
    if lengths[steady].sum() < _LEAST_STEADY_SHARE * lengths[sizes > 0].sum():
        steady[:] = False
    return Breaths(starts, lengths, sizes, steady, plausible)
