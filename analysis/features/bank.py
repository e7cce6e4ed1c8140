"""The bank of 13 elliptic filters (Aoude et al. 2006, Table I) and the statistics that come from it."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.features.clock import Clock, Elliptic

WINDOW_S = 5.0
MOVEMENT_FILTERS = 2
PAPER_BANK = (
    Elliptic(None, 0.2, 7, 0.01, 50),
    Elliptic(0.15, 0.35, 3, 0.1, 30),
    *(Elliptic(0.15 * i, 0.15 * i + 0.2, 4, 0.01, 40 if i < 4 else 50) for i in range(2, 13)),
)


@dataclass(frozen=True, eq=False)
class BankOutput:
    movement_ratio: tuple[Floats, Floats]
    """T, later called m (thesis Eq. 5.1), of the ribcage and the abdomen: 1 in breathing, -1 in movement."""
    phase: Floats
    """φ (AUREA Eq. 4): the share of time that the belts, filtered at the breathing frequency, differ in sign."""


def run_bank(ribcage: Floats, abdomen: Floats, clock: Clock) -> BankOutput:
    slow, breath = np.zeros((2, 2, len(abdomen)))
    opposed = np.zeros(len(abdomen))
    for number, design in enumerate(PAPER_BANK):
        outputs = [clock.elliptic(belt, design) for belt in (ribcage, abdomen)]
        powers = np.array([clock.power(output, WINDOW_S) for output in outputs])
        if number < MOVEMENT_FILTERS:
            np.maximum(slow, powers, out=slow)
        else:
            np.copyto(opposed, (outputs[0] >= 0) ^ (outputs[1] >= 0), where=powers[1] > breath[1])
            np.maximum(breath, powers, out=breath)
    ratio = (breath - slow) / np.maximum(breath + slow, 1e-20)
    return BankOutput((ratio[0], ratio[1]), clock.mean(opposed, WINDOW_S))
