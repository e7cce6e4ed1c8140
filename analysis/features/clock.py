"""Windows and zero-phase filters, given in the papers' infant seconds and hertz and scaled to a profile.

Everything works along the last axis, so both belts can go through in one call.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy

from analysis.arrays import Floats

PADDING_S = 30.0
"""SciPy's default padding is shorter than these filters ring, which corrupts the ends of a recording."""
_PAPER_SAMPLE_S = 0.02
POINT_S = 0.06
"""A window that spans one thinned point: it does at the full rate what thinning does by itself."""


@dataclass(frozen=True)
class Filter:
    """Elliptic if it has a ripple and an attenuation, otherwise Butterworth."""

    low_hz: float | None
    high_hz: float | None
    order: int
    """Of the prototype: a band-pass has twice as many poles."""
    ripple_db: float | None = None
    attenuation_db: float | None = None


TREND = Filter(0.05, None, 4)
"""The high-pass of thesis section 4.2.1."""


@cache
def _designed(design: Filter, rate_hz: float) -> tuple[Floats, Floats]:
    """Second-order sections, and their state after a unit input that has lasted for ever."""
    kind = "lowpass" if design.low_hz is None else "highpass" if design.high_hz is None else "bandpass"
    edges = np.squeeze([edge for edge in (design.low_hz, design.high_hz) if edge is not None])
    family = "butter" if design.ripple_db is None else "ellip"
    sections = scipy.signal.iirfilter(
        design.order, edges, design.ripple_db, design.attenuation_db, kind, ftype=family, fs=rate_hz, output="sos"
    )
    return sections, scipy.signal.sosfilt_zi(sections)


def _box(x: Floats, size: int) -> Floats:
    result: Floats = scipy.ndimage.uniform_filter1d(x, size, mode="mirror")
    return result


@dataclass(frozen=True)
class Clock:
    """`rate_hz` is the sampling rate divided by the profile's tempo: samples for each infant second."""

    rate_hz: float

    def samples(self, window_s: float) -> int:
        """An odd window length: 5 s at 50 Hz is the papers' 251."""
        return 2 * round(window_s * self.rate_hz / 2) + 1

    def mean(self, x: Floats, window_s: float) -> Floats:
        """The centred moving mean. Where no odd count of samples spans the window, the two ends count in part."""
        span = max((window_s + _PAPER_SAMPLE_S) * self.rate_hz, 1)
        nearest = 2 * round((span - 1) / 2) + 1
        if abs(nearest - span) < 0.02 * span:
            return _box(x, nearest)
        inner = 2 * int((span - 1) / 2) + 1
        outer_share = (span - inner) / 2 * (inner + 2) / span
        return (1 - outer_share) * _box(x, inner) + outer_share * _box(x, inner + 2)

    def power(self, x: Floats, window_s: float) -> Floats:
        return np.maximum(self.mean(x * x, window_s), 0)

    def rms(self, x: Floats, window_s: float) -> Floats:
        return np.sqrt(self.power(x, window_s))

    def highest(self, x: Floats, window_s: float) -> Floats:
        result: Floats = scipy.ndimage.maximum_filter1d(x, self.samples(window_s), mode="mirror")
        return result

    def lowest(self, x: Floats, window_s: float) -> Floats:
        result: Floats = scipy.ndimage.minimum_filter1d(x, self.samples(window_s), mode="mirror")
        return result

    def filtered(self, x: Floats, design: Filter) -> Floats:
        """Forward and backward, as `sosfiltfilt` with even padding but with the design kept between calls."""
        sections, steady = _designed(design, self.rate_hz)
        padding = min(x.shape[-1] - 1, round(PADDING_S * self.rate_hz))
        rows = np.atleast_2d(x)
        rows = np.hstack([rows[:, padding:0:-1], rows, rows[:, -2 : -padding - 2 : -1]])
        for _ in range(2):
            rows = scipy.signal.sosfilt(sections, rows, zi=steady[:, None] * rows[:, :1])[0][:, ::-1]
        return rows[:, padding : padding + x.shape[-1]].reshape(x.shape)

    def trailing_quantile(self, x: Floats, window_s: float, quantile: float = 0.5) -> Floats:
        """Of one row, over the window that ends at each sample. The first full window also serves the start."""
        size = min(self.samples(window_s), len(x))
        rank = round(quantile * (size - 1))
        result: Floats = scipy.ndimage.rank_filter(x, rank, size, origin=(size - 1) // 2)
        result[: size - 1] = result[size - 1]
        return result

    def causal_median(self, x: Floats, window_s: float) -> Floats:
        """Of one row, over the window that ends at each sample; at the start, over as much of it as there is."""
        size = self.samples(window_s)
        # Values alternately above and below all others leave the median where it is.
        neutral = np.resize([np.finfo(np.float32).max, np.finfo(np.float32).min], size - 1)
        result: Floats = scipy.ndimage.median_filter(np.append(neutral, x), size, origin=size // 2)[size - 1 :]
        return result
