"""The breathing rate: breath by breath, through the night, and as the filter bank sees it."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.errors import InputError
from analysis.features.bank import band_hz
from analysis.features.shared import Features
from analysis.series import Series

EPOCH_MS = 30_000
_LEAST_BREATHS = 3


def breath_rates(features: Features, row: int | None = None) -> Series:
    """Breaths a minute at each plausible breath of one belt; by default, of the belt that shows most of them."""
    row = features.clearest_belt if row is None else row
    breaths, grid = features.breaths[row], features.grid
    points = breaths.starts.astype(np.int64)
    kept = breaths.plausible & ~features.faults.of_belt[row][points]
    return Series(grid.times_ms[points[kept]], 60 / (breaths.lengths[kept] * grid.step_s))


def rate_by_epoch(features: Features) -> Series:
    """The median rate in each 30 s, at its middle. It is NaN where there were under three breaths."""
    rates = breath_rates(features)
    values = np.full(-(-round(features.recording.duration_s * 1000) // EPOCH_MS), np.nan)
    epochs = rates.times_ms // EPOCH_MS
    full = np.flatnonzero(np.bincount(epochs) >= _LEAST_BREATHS)
    if len(full):
        values[full] = scipy.ndimage.median(rates.values, epochs, full)
    return Series(np.arange(len(values)) * EPOCH_MS + EPOCH_MS // 2, values)


@dataclass(frozen=True)
class Frequency:
    belt: str
    band_hz: tuple[float, float] | None
    """Of the filter that was most often the strongest (thesis Eq. 5.5); None if there was only movement."""
    band_share: float
    """Of the stretch, for which that filter was the estimate."""
    rate_bpm: float | None
    breaths: int


def frequencies(features: Features, start_ms: int, end_ms: int) -> list[Frequency]:
    """The breathing frequency of a stretch, for each belt."""
    stretch = slice(*np.searchsorted(features.grid.times_ms, [start_ms, end_ms]))
    if stretch.stop <= stretch.start:
        raise InputError("Nothing was recorded in this stretch. Select another.")
    found = []
    for row, belt in enumerate(features.recording.belts):
        clear = (features.movement_ratio[row, stretch] > 0) & ~features.faults.of_belt[row, stretch]
        counts = np.bincount(features.breathing_filter[row, stretch][clear], minlength=1)
        band = band_hz(int(counts.argmax()), features.profile.tempo) if clear.any() else None
        rates = breath_rates(features, row).window(start_ms, end_ms)
        found.append(Frequency(belt, band, float(counts.max() / len(clear)), rates.median(), len(rates)))
    return found
