"""The size of breathing movements, from which pauses are found."""

import numpy as np
from scipy import ndimage

from analysis.arrays import Floats
from analysis.features.clock import Clock, Elliptic

BREATHING_BAND = Elliptic(0.4, 2.0, 5, 0.01, 50)


def effort(belt: Floats, clock: Clock) -> Floats:
    """E₃ (thesis Eq. 5.6): the RMS in the breathing band over 1 s."""
    return np.sqrt(clock.power(clock.elliptic(belt, BREATHING_BAND), 1.0))


def pause_ratio(effort_rms: Floats, clock: Clock) -> Floats:
    """p (AUREA Eq. 1): effort over its median in the last 2 min. The first full window also serves the start."""
    size = min(clock.samples(120.0), len(effort_rms))
    median = ndimage.median_filter(effort_rms, size, origin=(size - 1) // 2)
    median[: size - 1] = median[size - 1]
    ratio: Floats = effort_rms / np.maximum(median, 1e-6)
    return ratio
