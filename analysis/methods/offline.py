"""The off-line detectors of Aoude's thesis, chapter 5."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.shared import Features
from analysis.labels import FOUR_STATES
from analysis.methods.method import Method, Result

MOVEMENT_THRESHOLD = 0.0
PHASE_THRESHOLD = 0.3
REFERENCE_EFFORT_V = 0.2
"""Eq. 5.17 has an offset in the original rig's volts; a belt's median effort is taken to be this many.

The equation gives about half the median, and the thresholds in the thesis's Table 5-4 lie around 0.1 V.
"""


def automatic_pause_threshold(effort: Floats) -> float:
    """γ₁ (Eq. 5.17), in units of the belt's median effort."""
    offset = -0.005 / REFERENCE_EFFORT_V
    return float(
        offset - 0.6902 * effort.mean() + 0.0148 * effort.max() + 0.1284 * effort.std() + 1.1686 * np.median(effort)
    )


def _run(features: Features) -> Result:
    thresholds = [automatic_pause_threshold(effort) for effort in features.effort]
    pause = (features.effort < np.array(thresholds)[:, None]).all(axis=0)
    movement = (features.movement_ratio <= MOVEMENT_THRESHOLD).all(axis=0)
    asynchrony = features.phase > PHASE_THRESHOLD
    warnings: tuple[str, ...] = ()
    if min(thresholds) <= 0:
        warnings = ("The automatic pause threshold came out at or below zero, so no pause can be found.",)
    return Result(
        track=features.track(np.select([pause, movement, asynchrony], [0, 1, 2], 3), FOUR_STATES),
        parameters={
            "pause_threshold_ribcage": thresholds[0],
            "pause_threshold_abdomen": thresholds[1],
            "movement_threshold": MOVEMENT_THRESHOLD,
            "phase_threshold": PHASE_THRESHOLD,
        },
        warnings=warnings,
    )


METHOD = Method("offline", "Off-line detectors", "Aoude, thesis, McGill University, ch. 5", FOUR_STATES, 2, _run)
