"""The bank of 13 elliptic filters (Aoude et al. 2006, Table I) and the statistics that come from it."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.clock import Clock, Filter
from analysis.features.phase import opposed_share

WINDOW_S = 5.0
MOVEMENT_FILTERS = 2
PAPER_BANK = (
    Filter(None, 0.2, 7, 0.01, 50),
    Filter(0.15, 0.35, 3, 0.1, 30),
    *(Filter(0.15 * i, 0.15 * i + 0.2, 4, 0.01, 40 if i < 4 else 50) for i in range(2, 13)),
)
LATER_BANK = (Filter(None, 0.2, 6, 0.1, 50), *(Filter(0.15 * i, 0.15 * i + 0.2, 3, 0.1, 50) for i in range(1, 13)))
"""The same bands as the authors' own code later designed them."""
_NO_POWER = 1e-10
"""Brings about the paper's convention that 0/0 is 1, in spite of rounding."""


def band_hz(number: int, tempo: float) -> tuple[float, float]:
    """The pass band of a filter, counted from 1."""
    design = PAPER_BANK[number - 1]
    return round((design.low_hz or 0) * tempo, 4), round((design.high_hz or 0) * tempo, 4)


def strongest_filter(rows: Floats, clock: Clock, bank: tuple[Filter, ...]) -> Floats:
    """For each belt, the number of the strongest of all the filters."""
    return np.asarray(np.argmax([clock.power(clock.filtered(rows, design), WINDOW_S) for design in bank], axis=0) + 1.0)


def run_bank(rows: Floats, clock: Clock, bank: tuple[Filter, ...]) -> list[Floats]:
    """T (Eq. 2) of each belt, then each one's strongest breathing filter; for two belts, then φ and u.

    φ (AUREA Eq. 4) compares the belts as they leave the filter that is strongest for the abdomen, the second belt.
    """
    slow, breath, selected = np.zeros((3, *rows.shape))
    best = np.full(rows.shape, MOVEMENT_FILTERS + 1, np.int8)
    for number, design in enumerate(bank, 1):
        output = clock.filtered(rows, design)
        power = clock.mean(output * output, WINDOW_S)
        if number <= MOVEMENT_FILTERS:
            np.maximum(slow, power, out=slow)
            continue
        stronger = power > breath
        np.copyto(best, number, where=stronger)
        np.copyto(selected, output, where=stronger[-1])
        np.maximum(breath, power, out=breath)
    result = [*(breath - slow + _NO_POWER) / (breath + slow + _NO_POWER), *best]
    if len(rows) == 2:
        opposed = opposed_share(selected, clock)
        result += [clock.mean(opposed, WINDOW_S), opposed]
    return result
