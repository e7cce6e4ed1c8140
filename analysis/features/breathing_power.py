"""b⁺ and b⁻, from "Detection of Breathing Segments in Respiratory Signals" (Robles-Rubio, Brown and Kearney)."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.clock import Clock, Elliptic

HIGH_PASS = Elliptic(0.5, None, 4, 0.1, 50)
WINDOW_S = 5.0
SMOOTHING_S = 0.4
_ROUNDING = 1e-9
"""On a constant belt the two means differ by rounding alone, which must not count as a breath."""


def breathing_powers(ribcage: Floats, abdomen: Floats, clock: Clock) -> tuple[Floats, Floats]:
    """The powers of the binary belts' sum (Eq. 2) and difference (Eq. 3) in the breathing band."""
    rc, ab = (
        (clock.mean(belt, SMOOTHING_S) > clock.mean(belt, WINDOW_S) + _ROUNDING).astype(np.float64)
        for belt in (ribcage, abdomen)
    )
    plus, minus = (clock.power(clock.elliptic(x / 2, HIGH_PASS), WINDOW_S) for x in (rc + ab, rc - ab))
    return plus, minus
