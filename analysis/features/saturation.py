"""Oxygen saturation, once a second and without the oximeter's dropouts."""

import numpy as np
import scipy

from analysis.arrays import Bools, Floats
from analysis.series import Series

_READINGS = (30.0, 102.0)
"""Oximeters send 0 or 127 when they have no reading. An analogue output may pass 100 by a little."""
_FASTEST_CHANGE = 8.0
"""Points a second. Blood does not change faster, so such a jump is the probe."""


def is_reading(spo2: Floats) -> Bools:
    return (spo2 >= _READINGS[0]) & (spo2 <= _READINGS[1])


def saturation(spo2: Floats, rate_hz: float) -> Series:
    """In per cent, at the middle of each second; NaN without a believable reading."""
    seconds = np.arange(int(len(spo2) / rate_hz))
    values = spo2[((seconds + 0.5) * rate_hz).astype(np.int64)].astype(np.float64)
    if not is_reading(values).any():
        values *= 100
    believed = is_reading(values)
    filled = np.where(believed, values, 0)
    believed &= np.abs(filled - scipy.ndimage.median_filter(filled, 5, mode="nearest")) <= _FASTEST_CHANGE
    # An analogue output, or a file that was resampled, slides to zero and back when the probe comes off.
    for readings, kept in ((filled, believed), (filled[::-1], believed[::-1])):
        steep = np.flatnonzero(readings[:-2] - readings[1:-1] > _FASTEST_CHANGE) + 1
        for at in steep[::-1].tolist():
            kept[at] &= kept[at + 1]
    return Series(seconds * 1000 + 500, np.where(believed, np.minimum(values, 100).round(1), np.nan))
