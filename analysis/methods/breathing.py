"""Direct detection of breathing (Robles-Rubio, Brown and Kearney), section III-D."""

import numpy as np

from analysis.features.shared import Features
from analysis.labels import ASYNCHRONOUS, NON_BREATHING, SYNCHRONOUS
from analysis.methods.method import Method, Result

LABELS = (SYNCHRONOUS, ASYNCHRONOUS, NON_BREATHING)
SYNCHRONOUS_THRESHOLD = 0.1
ASYNCHRONOUS_THRESHOLD = 0.08


def _run(features: Features) -> Result:
    plus, minus = features.breathing_powers
    codes = np.select([plus > SYNCHRONOUS_THRESHOLD, minus > ASYNCHRONOUS_THRESHOLD], [0, 1], 2)
    parameters = {"synchronous_threshold": SYNCHRONOUS_THRESHOLD, "asynchronous_threshold": ASYNCHRONOUS_THRESHOLD}
    return Result(features.track(codes, LABELS), parameters)


METHOD = Method(
    "breathing",
    "Breathing detectors",
    "Robles-Rubio, Brown and Kearney, Detection of Breathing Segments in Respiratory Signals",
    LABELS,
    2,
    _run,
)
