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


def run_bank(rows: Floats, clock: Clock, bank: tuple[Filter, ...]) -> list[Floats]:
    """For each belt T (Eq. 2), then the strongest breathing filter, then the strongest of all; for two belts, then φ.

    φ (AUREA Eq. 4) compares the belts as they leave the filter that is strongest for the abdomen, the last row.
    The two last rows are φ, and the share of each point in which those two outputs differ in sign.
    """
    slow, breath, selected = np.zeros((3, *rows.shape))
    best_slow, best = np.ones(rows.shape, np.int8), np.full(rows.shape, MOVEMENT_FILTERS + 1, np.int8)
    for number, design in enumerate(bank, 1):
        output = clock.filtered(rows, design)
        power = clock.mean(output * output, WINDOW_S)
        highest, index = (slow, best_slow) if number <= MOVEMENT_FILTERS else (breath, best)
        stronger = power > highest
        np.copyto(index, number, where=stronger)
        np.maximum(highest, power, out=highest)
        if number > MOVEMENT_FILTERS:
            np.copyto(selected, output, where=stronger[-1])
    ratio = (breath - slow + _NO_POWER) / (breath + slow + _NO_POWER)
    result = [*ratio, *best, *np.where(slow > breath, best_slow, best)]
    if len(rows) == 2:
        opposed = opposed_share(selected, clock)
        result += [clock.mean(opposed, WINDOW_S), opposed]
    return result
