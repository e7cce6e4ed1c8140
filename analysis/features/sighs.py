"""Single breaths that are far deeper than the usual ones."""

from collections.abc import Iterator

import numpy as np
import scipy

from analysis.arrays import Floats
from analysis.features.clock import POINT_S, Clock

_REACH_S = 1.5
"""From a sigh's peak to either of its ends, at most."""
_ALONE_S = 2.5
_STANDS_OUT = 1.4
"""Over the breaths within `_ALONE_S`. Several deep breaths in a row are deep breathing."""
_TOGETHER = 0.5
"""The least correlation of the belts: both fill, so within 60° of each other."""
_EXTENT = 0.85


def _fill_together(levels: Floats) -> bool:
    ribcage, abdomen = levels - levels.mean(axis=1, keepdims=True)
    return bool(ribcage @ abdomen > _TOGETHER * np.sqrt((ribcage @ ribcage) * (abdomen @ abdomen)))


def find_sighs(levels: Floats, clock: Clock, least_size: float) -> Iterator[tuple[slice, float]]:
    """Each sigh's points and size. `levels` are both belts over one stretch, in usual breaths.

    A sigh rises and falls back on both belts together, and no breath next to it is nearly as deep.
    """
    volume = clock.mean(levels.mean(axis=0), POINT_S)
    peaks, shape = scipy.signal.find_peaks(
        volume, prominence=least_size / _STANDS_OUT, wlen=clock.samples(2 * _REACH_S)
    )
    if not len(peaks):
        return
    sizes = shape["prominences"]
    *_, lefts, rights = scipy.signal.peak_widths(
        volume, peaks, _EXTENT, (sizes, shape["left_bases"], shape["right_bases"])
    )
    breaths = [
        slice(round(left), round(right) + 1) for left, right in zip(lefts.tolist(), rights.tolist(), strict=True)
    ]
    kept = np.flatnonzero([_fill_together(levels[:, breath]) for breath in breaths])
    for number in kept.tolist():
        first, last = np.searchsorted(peaks[kept], peaks[number] + np.array([-1, 1]) * _ALONE_S * clock.rate_hz)
        rivals = (_STANDS_OUT * sizes[kept[first:last]] > sizes[number]).sum() - 1
        if sizes[number] >= least_size and not rivals:
            yield breaths[number], float(sizes[number])
