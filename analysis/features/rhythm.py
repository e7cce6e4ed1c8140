"""What tells breaths from movement within a breath or two: repetition, the belts' coupling, and the pulse waveform."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.clock import Clock
from analysis.features.grid import Grid, block_means

_SHORTEST_BREATH_S = 0.5
_LONGEST_BREATH_S = 2.5
"""The breathing band."""
_PERIOD_STEP_S = 0.1
_NOTHING = 1e-6
_BEAT_S = 0.5


def repetition(waves: Floats, clock: Clock, window_s: float) -> Floats:
    """For each belt, how like the breath before or after it is: 1 for the same shape and size, near 0 for unrelated."""
    power, best = clock.mean(waves * waves, window_s), np.zeros_like(waves)
    for lag in np.unique(
        np.round(np.arange(_SHORTEST_BREATH_S, _LONGEST_BREATH_S + 0.01, _PERIOD_STEP_S) * clock.rate_hz)
    ).astype(int):
        likeness = 2 * clock.mean(waves[:, lag:] * waves[:, :-lag], window_s)
        likeness /= power[:, lag:] + power[:, :-lag] + _NOTHING
        np.maximum(best[:, lag:], likeness, out=best[:, lag:])
        np.maximum(best[:, :-lag], likeness, out=best[:, :-lag])
    return best


def coupling(waves: Floats, clock: Clock, window_s: float) -> Floats:
    """The correlation of the two belts, which for sinusoids is the cosine of their phase difference."""
    power = clock.power(waves, window_s)
    return np.asarray(clock.mean(waves[0] * waves[1], window_s) / np.sqrt(power[0] * power[1] + _NOTHING**2))


def pulse_disturbance(ppg: Floats, grid: Grid, window_s: float) -> Floats:
    """The share of the PPG's power that is slower than the heartbeat. Moving a limb raises it. 0 without a signal."""
    present = np.isfinite(ppg)
    level = np.where(present, ppg - ppg[present.argmax()], 0) if present.any() else np.zeros_like(ppg)
    means = block_means(level, grid.step)
    slow = grid.clock.mean(means, _BEAT_S)
    fast = block_means((level - np.repeat(slow, grid.step)) ** 2, grid.step)
    swell = grid.clock.power(slow - grid.clock.mean(slow, window_s), window_s)
    total = swell + grid.clock.mean(fast, window_s)
    return np.asarray(swell / np.maximum(total, max(1e-9 * total.mean(), 1e-300)))
