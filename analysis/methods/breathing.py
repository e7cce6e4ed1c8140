"""Direct detection of breathing (Robles-Rubio, Brown and Kearney), section III-D."""

import numpy as np

from analysis.features.shared import Features
from analysis.labels import ASYNCHRONOUS, NON_BREATHING, SYNCHRONOUS
from analysis.methods.calibration import Model, from_roc_curves
from analysis.methods.method import Method, Result, Values
from analysis.parameters import Parameter

LABELS = (SYNCHRONOUS, ASYNCHRONOUS, NON_BREATHING)
PARAMETERS = (
    Parameter("synchronous_threshold", "Synchronous where b⁺ is over", 0.1, high=0.3, statistics=("b_plus",)),
    Parameter("asynchronous_threshold", "Asynchronous where b⁻ is over", 0.08, high=0.3, statistics=("b_minus",)),
)


def _compute(features: Features, values: Values, _: Model) -> Result:
    plus, minus = features.breathing_powers
    codes = np.select(
        [plus > values["synchronous_threshold"], minus > values["asynchronous_threshold"]],
        [np.int8(0), np.int8(1)],
        np.int8(2),
    )
    return Result(features.track(codes, LABELS))


METHOD = Method(
    "breathing",
    "Breathing detectors",
    "Robles-Rubio, Brown and Kearney, Detection of Breathing Segments in Respiratory Signals",
    LABELS,
    2,
    _compute,
    PARAMETERS,
    from_roc_curves(PARAMETERS),
)
