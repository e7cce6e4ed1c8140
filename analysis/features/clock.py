"""Windows and zero-phase filters, given in the papers' infant seconds and hertz and scaled to a profile."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, signal

from analysis.arrays import Floats

PADDING_S = 30.0
"""SciPy's default padding is shorter than these filters ring, which corrupts the ends of a recording."""


@dataclass(frozen=True)
class Elliptic:
    low_hz: float | None
    high_hz: float | None
    order: int
    """Of the prototype: a band-pass has twice as many poles."""
    ripple_db: float
    attenuation_db: float


@dataclass(frozen=True)
class Clock:
    """`rate_hz` is the sampling rate divided by the profile's tempo: samples for each infant second."""

    rate_hz: float

    def samples(self, window_s: float) -> int:
        """An odd window length: 5 s at 50 Hz is the papers' 251."""
        return 2 * round(window_s * self.rate_hz / 2) + 1

    def mean(self, x: Floats, window_s: float) -> Floats:
        result: Floats = ndimage.uniform_filter1d(x, self.samples(window_s), mode="mirror")
        return result

    def power(self, x: Floats, window_s: float) -> Floats:
        return np.maximum(self.mean(x * x, window_s), 0)

    def _both_ways(self, sections: Floats, x: Floats) -> Floats:
        padding = min(len(x) - 1, round(PADDING_S * self.rate_hz))
        result: Floats = signal.sosfiltfilt(sections, x, padtype="even", padlen=padding)
        return result

    def elliptic(self, x: Floats, design: Elliptic) -> Floats:
        kind = "lowpass" if design.low_hz is None else "highpass" if design.high_hz is None else "bandpass"
        edges = np.squeeze([edge for edge in (design.low_hz, design.high_hz) if edge is not None])
        sections = signal.ellip(
            design.order, design.ripple_db, design.attenuation_db, edges, kind, fs=self.rate_hz, output="sos"
        )
        return self._both_ways(sections, x)

    def without_trend(self, x: Floats) -> Floats:
        """The 0.05 Hz high-pass of thesis section 4.2.1."""
        return self._both_ways(signal.butter(4, 0.05, "highpass", fs=self.rate_hz, output="sos"), x)
