"""The regression that sets the off-line pause threshold from the distribution of E₃ (thesis Eq. 5.17)."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.features.shared import Features

TERMS = ("offset", "mean", "max", "deviation", "median")
PUBLISHED_COEFFICIENTS = (-0.005, -0.6902, 0.0148, 0.1284, 1.1686)
REFERENCE_EFFORT_V = 0.2
"""The offset is in the original rig's volts; a belt's median effort is taken to be this many.

The equation gives about half the median, and the thresholds in the thesis's Table 5-4 lie around 0.1 V.
"""


def regression_inputs(features: Features) -> Floats:
    """A row for each belt and a column for each of `TERMS`, in reference volts.

    To refit the equation, regress the best thresholds on `Features.effort`, times `REFERENCE_EFFORT_V`, on these.
    The median is the same for every belt that breathes, so only a least-norm fit can part it from the offset.
    """
    rows = [(x.mean(dtype=np.float64), x.max(), x.std(dtype=np.float64), np.median(x)) for x in features.effort]
    return np.column_stack([np.ones(len(rows)), np.array(rows) * REFERENCE_EFFORT_V])


def automatic_thresholds(features: Features, coefficients: Sequence[float] = PUBLISHED_COEFFICIENTS) -> Floats:
    """γ₁ for each belt, in the units of `Features.effort`."""
    return np.asarray(regression_inputs(features) @ np.asarray(coefficients) / REFERENCE_EFFORT_V)
