"""b⁺ and b⁻, from "Detection of Breathing Segments in Respiratory Signals" (Robles-Rubio, Brown and Kearney)."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.clock import Filter
from analysis.features.grid import Grid, block_means

HIGH_PASS = Filter(0.5, None, 4, 0.1, 50)
WINDOW_S = 5.0
SHORT_WINDOW_S = 2.0
"""That of the later AUREA."""
SMOOTHING_S = 0.4
_ROUNDING = 1e-9
"""On a constant belt the two means differ by rounding alone, which must not count as a breath."""


def breathing_powers(samples: Floats, grid: Grid, window_s: float) -> Floats:
    """b⁺ (Eq. 2) and b⁻ (Eq. 3) from both belts' samples."""
    smooth = grid.sample_clock.mean(samples, SMOOTHING_S) - _ROUNDING
    ribcage, abdomen = (smooth > grid.sample_clock.mean(samples, window_s)).astype(np.float32)
    binary = np.array([ribcage + abdomen, ribcage - abdomen]) / 2
    thinned = block_means(binary, grid.step).astype(np.float64)
    # What varies within one point lies far above the cut-off, so all of its power passes the filter.
    fast = block_means(binary * binary, grid.step) - thinned**2
    return np.maximum(grid.clock.mean(grid.clock.filtered(thinned, HIGH_PASS) ** 2 + fast, window_s), 0)
