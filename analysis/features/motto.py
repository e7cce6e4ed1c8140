"""The statistics of Motto's on-line detectors (thesis section 2.5). None looks more than `LOOKAHEAD_S` ahead."""

from functools import cache

import numpy as np
import scipy

from analysis.arrays import Floats
from analysis.features import effort
from analysis.features.clock import Clock
from analysis.features.phase import opposed_share

FILTER_S = 8.0
WINDOW_S = 5.0
LOOKAHEAD_S = (FILTER_S + WINDOW_S) / 2
_BASELINE_S = 20.0
_NO_SIGNAL = 1e-4


@cache
def band_pass_taps(clock: Clock) -> Floats:
    """Linear phase, 0.4 to 2 Hz, by the window method. The taps sum to zero, so no offset gets through."""
    count = clock.samples(FILTER_S)
    taps: Floats = scipy.signal.firwin(count, [0.35, 2.05], window=("kaiser", 3.0), pass_zero=False, fs=clock.rate_hz)
    taps -= taps.mean()
    return taps


def online_statistics(belts: Floats, clock: Clock) -> list[Floats]:
    """E₁ (Eq. 2.6) and M (Eq. 2.11) of each belt, then the phase (Eq. 2.16)."""
    passed = scipy.ndimage.convolve1d(belts, band_pass_taps(clock), mode="mirror")
    size = clock.samples(_BASELINE_S)
    history = np.pad(belts, ((0, 0), (size, 0)), mode="edge")
    history[:, :size] = belts[:, : clock.samples(FILTER_S / 2)].mean(axis=1, keepdims=True)
    baseline = scipy.ndimage.uniform_filter1d(history, size, origin=size // 2)[:, size:]
    ratio = (clock.rms(passed, WINDOW_S) + _NO_SIGNAL) / (clock.rms(belts - baseline, WINDOW_S) + _NO_SIGNAL)
    return [*clock.rms(passed, effort.WINDOW_S), *ratio, clock.mean(opposed_share(passed, clock), WINDOW_S)]


def relative_effort(effort_rms: Floats, clock: Clock) -> Floats:
    """One belt's E₁ over its median in the last 2 min, since a threshold in volts would depend on the gain."""
    ratio: Floats = effort_rms / np.maximum(clock.causal_median(effort_rms, effort.REFERENCE_S), effort.LEAST_EFFORT)
    return ratio
