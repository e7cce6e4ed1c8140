"""The variance and non-periodic power of the later AUREA (Robles-Rubio et al., PLOS ONE, e0238402)."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.clock import Clock
from analysis.features.effort import LEAST_EFFORT

_TREND_S = 5.0
_REFRESH_S = 2.0


def variance(belts: Floats, roughness: Floats, clock: Clock) -> Floats:
    """Over 1 s. `roughness` is the part of it that thinning has averaged away."""
    level = belts - clock.mean(belts, _TREND_S)
    return np.maximum(clock.mean((level - clock.mean(level, 1.0)) ** 2 + roughness, 1.0), LEAST_EFFORT**2)


def nonperiodic_rms(belts: Floats, clock: Clock) -> Floats:
    """What is left after a 1.4 s mean, which is about one breath, has cancelled the breathing."""
    return np.maximum(clock.rms(clock.mean(belts - clock.mean(belts, _TREND_S), 1.4), 5.0), LEAST_EFFORT)


def log_ratio(x: Floats, clock: Clock, *, reference_s: float, quantile: float) -> Floats:
    """The logarithm of one row over its recent quantile, which is refreshed every 2 s."""
    every = round(_REFRESH_S * clock.rate_hz)
    reference = clock.trailing_quantile(x, reference_s, quantile)[::every]
    ratio: Floats = np.log(x / np.repeat(reference, every)[: len(x)])
    return ratio
