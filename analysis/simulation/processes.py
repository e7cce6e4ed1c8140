"""The random process behind simulated movement and drift."""

import numpy as np
import scipy

from analysis.arrays import Floats
from analysis.recording import WORKING_RATE_HZ


def mean_reverting(count: int, time_s: float, random: np.random.Generator) -> Floats:
    """The Itô process of thesis section 4.3.2, with unit variance. It forgets its past in `time_s`."""
    keep = np.exp(-1 / (time_s * WORKING_RATE_HZ))
    start = [keep * random.standard_normal()]
    process: Floats = scipy.signal.lfilter([np.sqrt(1 - keep**2)], [1, -keep], random.standard_normal(count), zi=start)[
        0
    ]
    return process
