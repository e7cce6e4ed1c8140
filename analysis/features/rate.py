"""The breathing rate: breath by breath, through the night, and as the filter bank sees it. It is no pulse rate."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats
from analysis.channels import PPG
from analysis.errors import InputError
from analysis.features.bank import band_hz
from analysis.features.breaths import WIDE_BAND
from analysis.features.grid import block_means
from analysis.features.shared import Features
from analysis.series import Series

EPOCH_MS = 30_000
_LEAST_BREATHS = 3
_NEAR_BREATHING_RATE = 1.35
_BREATHING_SIZE = 0.25
_SWAY_S = 60.0
"""Long enough that a slow heart does not keep step with the breaths by chance."""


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


def _swayed_share(features: Features) -> Floats:
    """The share of the PPG's power that follows the belt, in any phase."""
    grid, clock = features.grid, features.clock

    def wave(samples: Floats) -> Floats:
        present = np.isfinite(samples)
        level = np.where(present, samples - samples[present].mean(), 0) if present.any() else np.zeros_like(samples)
        return clock.filtered(block_means(level, grid.step), WIDE_BAND)

    def share(rows: Floats) -> list[Floats]:
        ppg, belt = rows
        parts = (belt, np.gradient(belt))
        followed = sum(clock.mean(ppg * x, _SWAY_S) ** 2 / np.maximum(clock.power(x, _SWAY_S), 1e-12) for x in parts)
        return [np.minimum(followed / np.maximum(clock.power(ppg, _SWAY_S), 1e-100), 1)]

    waves = grid.map_samples(wave, [features.recording.signals[PPG]]), features.waves[features.clearest_belt]
    return np.asarray(grid.map(share, *waves)[0])


def pulse_without_breaths(features: Features) -> Series | None:
    """The pulse rate, but NaN where it counts breaths. They sway a weak PPG, and would pass for a bradycardia."""
    pulse, breaths = features.pulse_rate, breath_rates(features)
    if pulse is None or not len(breaths):
        return pulse
    doubted = pulse.values < _NEAR_BREATHING_RATE * np.interp(pulse.times_ms, breaths.times_ms, breaths.values)
    if doubted.any():
        points = np.minimum(np.searchsorted(features.grid.times_ms, pulse.times_ms), len(features.grid) - 1)
        size = features.clock.highest(features.relative_size[features.clearest_belt], 2.0)
        doubted &= (size[points] > _BREATHING_SIZE) & (_swayed_share(features)[points] > 0.5)
    return Series(pulse.times_ms, np.where(doubted, np.nan, pulse.values))


@dataclass(frozen=True)
class Frequency:
    belt: str
    band_hz: tuple[float, float] | None
    """Of the filter that was most often the strongest (thesis Eq. 5.5); None without any breathing."""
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
        clear &= features.relative_size[row, stretch] > _BREATHING_SIZE
        counts = np.bincount(features.breathing_filter[row, stretch][clear], minlength=1)
        band = band_hz(int(counts.argmax()), features.profile.tempo) if clear.any() else None
        rates = breath_rates(features, row).window(start_ms, end_ms)
        found.append(Frequency(belt, band, float(counts.max() / len(clear)), rates.median(), len(rates)))
    return found
