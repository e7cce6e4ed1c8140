"""Motto's XOR of two belts' signs (thesis section 2.5.3), whose mean is their phase difference over π."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.clock import Clock

_ZERO = 1e-6
"""A belt at rest counts as positive, whatever rounding leaves of it."""
_PAPER_RATE_HZ = 50.0


def opposed_share(pair: Floats, clock: Clock) -> Floats:
    """u: 1 where the two rows differ in sign.

    Below the papers' rate a breath has too few points to count, so the crossings are placed between the points.
    """
    pair = pair + _ZERO
    positive = pair >= 0
    differ = positive[0] ^ positive[1]
    if clock.rate_hz >= _PAPER_RATE_HZ:
        return np.asarray(differ, np.float64)
    before, after = pair[:, :-1], pair[:, 1:]
    crossing = np.divide(before, before - after, out=np.ones_like(before), where=positive[:, :-1] != positive[:, 1:])
    between = np.pad(np.abs(differ[:-1] - np.abs(crossing[0] - crossing[1])), 1, mode="edge")
    share: Floats = (between[:-1] + between[1:]) / 2
    return share
