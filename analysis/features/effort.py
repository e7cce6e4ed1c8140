"""The size of breathing movements, from which pauses are found."""

import numpy as np
import scipy

from analysis.arrays import Floats
from analysis.features.clock import POINT_S, Clock, Filter

BREATHING_BAND = Filter(0.4, 2.0, 5, 0.01, 50)
WINDOW_S = 1.0
REFERENCE_S = 120.0
SWING_S = 1.5
"""About one slow breath."""
_DRIFT_COUNTED = 0.1
"""Some of it must count, or the straight flank of a very slow breath would look still."""
LEAST_EFFORT = 1e-3
"""Of a belt's median effort. It keeps ratios finite where a belt is stuck."""


def effort(belts: Floats, clock: Clock) -> Floats:
    """E₃ (thesis Eq. 5.6): the RMS in the breathing band over 1 s."""
    return clock.rms(clock.filtered(belts, BREATHING_BAND), WINDOW_S)


def pause_ratio(effort_rms: Floats, clock: Clock) -> Floats:
    """p (AUREA Eq. 1): one belt's effort over its median in the last 2 min."""
    ratio: Floats = effort_rms / np.maximum(clock.trailing_quantile(effort_rms, REFERENCE_S), LEAST_EFFORT)
    return ratio


def swing(levels: Floats, clock: Clock) -> Floats:
    """The trough-to-peak size of a sinusoid that strays as far from the best straight line over `SWING_S`.

    A band-pass filter rings on into a pause. A line fitted to a short window forgets at once, and forgives drift.
    """
    levels, size = clock.mean(levels, POINT_S), clock.samples(SWING_S)
    ramp = np.arange(size) - size // 2
    slope = scipy.ndimage.correlate1d(levels, ramp / np.sqrt(size * (ramp @ ramp)), mode="mirror")
    mean, square = (scipy.ndimage.uniform_filter1d(x, size, mode="mirror") for x in (levels, levels * levels))
    return np.asarray(np.sqrt(8 * np.maximum(square - mean**2 - (1 - _DRIFT_COUNTED) * slope**2, 0)))
