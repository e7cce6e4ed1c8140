"""The four feature extractors of Mudvari and Ning (section II), on one belt."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, Ints
from analysis.features.breaths import excursions, rises

LEAST_SIZE = 0.2
"""Of a usual breath. Without a floor, a threshold that adapts would sink into the noise of an apnea."""
_NEWEST_WEIGHT = 0.25
_THRESHOLD = 0.3
_ANOMALOUS_PERIOD = 1.5
_ANOMALOUS_SIZE = 2.5


@dataclass(frozen=True, eq=False)
class Belt:
    """One stretch, in units of the usual breath's size."""

    wave: Floats
    """In the breathing band."""
    level: Floats
    """With only its trend removed."""
    period: float
    """Of the usual breath, in points."""


def _recent_mean(x: Floats, weight: float, start: float) -> Floats:
    """A weighted mean of the values so far, in which the newest counts most."""
    top, bottom, state = (np.array(row, x.dtype) for row in ([weight], [1, weight - 1], [(1 - weight) * start]))
    mean: Floats = scipy.signal.lfilter(top, bottom, x, zi=state)[0]
    return mean


def by_adaptive_threshold(belt: Belt) -> Ints:
    """Section II-A: rises whose peak passes a share of the weighted mean of the breaths before."""
    at = rises(belt.wave, LEAST_SIZE / 2)
    if not len(at):
        return at
    heights = np.maximum.reduceat(belt.wave, at)
    before = np.append(0.5, _recent_mean(np.minimum(heights, 1.0), _NEWEST_WEIGHT, 0.5)[:-1])
    return np.asarray(at[heights > _THRESHOLD * before])


def by_zero_crossing(belt: Belt) -> Ints:
    """Section II-B: crossings of the recent mean, by a margin set from the recent standard deviation."""
    weight = 1 / belt.period
    centred = belt.level - _recent_mean(belt.level, weight, float(belt.level[0]))
    deviation = np.sqrt(_recent_mean(centred**2, weight / 2, 1 / 8))
    return rises(centred, np.maximum(_THRESHOLD * deviation, LEAST_SIZE / 2))


def by_slope(belt: Belt) -> Ints:
    """Section II-C: a rise after a fall, each with a share of a usual breath's steepest slope."""
    return rises(np.gradient(belt.wave), _THRESHOLD * np.pi / belt.period)


def are_normal(belt: Belt, at: Ints) -> Bools:
    """A peak is movement if it is oversized, or if its period differs from both its neighbours'."""
    if len(at) < 4:
        return np.ones(len(at), bool)
    periods = np.diff(at)
    alike = np.maximum(periods[1:], periods[:-1]) < _ANOMALOUS_PERIOD * np.minimum(periods[1:], periods[:-1])
    regular = np.append(alike, False) | np.append(False, alike)
    normal = regular & (excursions(belt.level, at) < _ANOMALOUS_SIZE)
    return np.append(normal, normal[-1])


def autoregression(signal: Floats, period: float, starts: Ints, ends: Ints) -> tuple[Floats, Floats]:
    """Section II-D, for each window: |a₂|, and the dominant frequency in cycles a point (Eq. 2), or NaN.

    Burg's estimate, on points a quarter of a breath apart: on closer ones any smooth signal has |a₂| near 1.
    """
    lag, middle = period / 4, signal
    whole, part = int(lag), lag % 1
    x = np.pad(middle, whole + 1, mode="reflect")
    old = ((1 - part) * x[1:] + part * x[:-1])[: len(middle)]
    new = ((1 - part) * x[:-1] + part * x[1:])[-len(middle) :]
    edges = np.union1d(starts, ends)

    def total(values: Floats) -> Floats:
        running = np.append(0, np.cumsum(np.add.reduceat(values[: edges[-1]], edges[:-1]), dtype=np.float64))
        return np.asarray(running[np.searchsorted(edges, ends)] - running[np.searchsorted(edges, starts)])

    outer, inner, near, far = total(old**2 + new**2), total(middle**2), total(middle * (old + new)), total(old * new)
    first = near / (outer / 2 + inner + 1e-9)
    second = 2 * (far - first * near + first**2 * inner) / (outer - 2 * first * near + 2 * first**2 * inner + 1e-9)
    a1, a2 = first * (1 - second), second
    square = -4 * a2 - a1**2
    angle = np.arctan2(np.sqrt(np.where(square > 0, square, np.nan)), a1)
    return np.clip(-a2, 0, 1), angle / (2 * np.pi * lag)
