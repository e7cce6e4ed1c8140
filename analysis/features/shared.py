"""One recording's statistics, each computed when first asked for and then kept for the other methods."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.channels import PPG, SPO2
from analysis.features import bank, effort, motto, variability
from analysis.features.breathing_power import SHORT_WINDOW_S, WINDOW_S, breathing_powers
from analysis.features.breaths import WIDE_BAND, Breaths, find_breaths
from analysis.features.clock import POINT_S, TREND, Filter
from analysis.features.faults import Faults, find_faults
from analysis.features.grid import Grid, block_means
from analysis.features.pulse import pulse_rate
from analysis.features.saturation import saturation
from analysis.formats.resampling import on_working_timeline
from analysis.formats.source import Block
from analysis.profiles import INFANT, Profile
from analysis.recording import WORKING_RATE_HZ, Recording
from analysis.series import Series
from analysis.tracks import Track


@dataclass(frozen=True)
class Settings:
    thinned: bool = True
    """Whether statistics are computed at about 12.5 Hz, which is several times faster, or for every sample."""
    bank: tuple[Filter, ...] = bank.PAPER_BANK
    as_recorded: bool = False
    """Leaves the belts' offset, trend and units in, so that results depend on them."""
    belt_units: Sequence[float] | None = None
    """`Features.belt_units` of the whole recording, when this is a part of it."""


DEFAULT_SETTINGS = Settings()
AUTHORS_SETTINGS = Settings(thinned=False, bank=bank.LATER_BANK, as_recorded=True)
"""Those of the authors' MATLAB."""


def at_working_rate(recording: Recording) -> Recording:
    if recording.rate_hz == WORKING_RATE_HZ:
        return recording
    signals = {
        role: on_working_timeline([Block(0.0, x.astype(np.float64))], rate_hz=recording.rate_hz, stepwise=role == SPO2)[
            0
        ]
        for role, x in recording.signals.items()
    }
    return Recording(signals, WORKING_RATE_HZ, recording.warnings)


class Features:
    """Statistics have a column for each point of `grid`, and a row for each belt where they are a belt's own."""

    def __init__(self, recording: Recording, profile: Profile = INFANT, settings: Settings = DEFAULT_SETTINGS) -> None:
        self.recording = at_working_rate(recording)
        self.profile = profile
        self.settings = settings
        self.grid = Grid(self.recording, profile, thinned=settings.thinned, duration_s=recording.duration_s)
        self.clock = self.grid.clock
        self.samples = [self.recording.signals[role] for role in recording.belts]
        self._count = len(self.samples)

    def track(self, codes: Ints, labels: tuple[str, ...]) -> Track:
        return self.grid.track(codes, labels)

    def release(self) -> None:
        """Frees the statistics that only one method uses. They are computed again if they are asked for."""
        for name in ("online", "variance", "nonperiodic_power", "short_breathing_powers"):
            vars(self).pop(name, None)

    @cached_property
    def _rough_scale(self) -> tuple[Floats, Floats]:
        """Each belt's level and spread, near enough to make rounding errors the same for any gain and offset."""
        levels, spreads = np.zeros((self._count, 1)), np.ones((self._count, 1))
        if not self.settings.as_recorded:
            for row, samples in enumerate(self.samples):
                some = samples[:: len(samples) // 20_000 + 1]
                some = (some if np.isfinite(some).any() else samples).astype(np.float64)
                some = some[np.isfinite(some)]
                levels[row] = np.median(some)
                spreads[row] = np.abs(some - levels[row]).mean() or 1.0
        return levels, spreads

    def _levelled(self, samples: Floats) -> Floats:
        levels, spreads = self._rough_scale
        samples -= levels
        samples /= spreads
        return samples

    @cached_property
    def _scaled(self) -> tuple[Floats, Floats]:
        """Rows for `levels`, `belts`, `effort` and `roughness`; and the unit that each belt was given."""

        def compute(samples: Floats) -> list[Floats]:
            samples = self._levelled(samples)
            levels = block_means(samples, self.grid.step)
            belts = levels if self.settings.as_recorded else self.clock.filtered(levels, TREND)
            within = np.maximum(block_means(samples * samples, self.grid.step) - levels**2, 0)
            return [*levels, *belts, *effort.effort(belts, self.clock), *within]

        rows = self.grid.map_samples(compute, self.samples).reshape(4, self._count, -1)
        spreads = self._rough_scale[1][:, 0]
        if self.settings.as_recorded:
            units = np.ones(self._count)
        elif self.settings.belt_units is not None:
            units = np.array(self.settings.belt_units) / spreads
        else:
            units = np.maximum(np.median(rows[2], axis=1), np.maximum(0.01 * rows[2].mean(axis=1), 1e-6))
        rows[:3] /= units[:, None]
        rows[3] /= units[:, None] ** 2
        return rows, units * spreads

    @property
    def belt_units(self) -> list[float]:
        """Each belt's median effort in the recording's own units. All the statistics count in these."""
        return [float(unit) for unit in self._scaled[1]]

    @property
    def levels(self) -> Floats:
        """The belts with their trend."""
        return np.asarray(self._scaled[0][0])

    @property
    def belts(self) -> Floats:
        """The belts after the 0.05 Hz high-pass."""
        return np.asarray(self._scaled[0][1])

    @property
    def effort(self) -> Floats:
        """E₃."""
        return np.asarray(self._scaled[0][2])

    @cached_property
    def roughness(self) -> Floats:
        """The power of what changes within 80 ms, which is mostly sensor noise."""
        if self.settings.thinned:
            return np.asarray(self._scaled[0][3])
        return self.grid.map(lambda x: self.clock.power(x, POINT_S) - self.clock.mean(x, POINT_S) ** 2, self.belts)

    @cached_property
    def pause_ratio(self) -> Floats:
        """p."""
        return self.grid.replace_stretches(partial(effort.pause_ratio, clock=self.clock), self.effort.copy())

    @cached_property
    def _bank(self) -> Floats:
        return self.grid.map(partial(bank.run_bank, clock=self.clock, bank=self.settings.bank), self.belts)

    @property
    def movement_ratio(self) -> Floats:
        """T, later called m: 1 in breathing, -1 in movement."""
        return self._bank[: self._count]

    @property
    def breathing_filter(self) -> Ints:
        """The number, from 1, of the strongest of filters 3 to 13."""
        return self._bank[self._count : 2 * self._count].astype(np.int8)

    @cached_property
    def strongest_filter(self) -> Ints:
        """The same among all 13, as in thesis Fig. 4-4."""
        compute = partial(bank.strongest_filter, clock=self.clock, bank=self.settings.bank)
        return self.grid.map(compute, self.belts).astype(np.int8)

    @property
    def phase(self) -> Floats:
        """φ: 0 when the belts move together, 1 when they move against each other."""
        return np.asarray(self._bank[4])

    @property
    def opposed(self) -> Floats:
        """u, whose moving mean is φ."""
        return np.asarray(self._bank[5])

    @cached_property
    def summed_rms(self) -> Floats:
        """r⁺ (AUREA Eq. 3)."""
        return np.asarray(self.grid.map(lambda x: [self.clock.rms(x, bank.WINDOW_S).sum(axis=0)], self.belts)[0])

    def _breathing_powers(self, window_s: float) -> Floats:
        return self.grid.map_samples(lambda x: breathing_powers(self._levelled(x), self.grid, window_s), self.samples)

    @cached_property
    def breathing_powers(self) -> Floats:
        """b⁺ and b⁻."""
        return self._breathing_powers(WINDOW_S)

    @cached_property
    def short_breathing_powers(self) -> Floats:
        """b⁺ and b⁻ over 2 s."""
        return self._breathing_powers(SHORT_WINDOW_S)

    @cached_property
    def variance(self) -> Floats:
        count = self._count
        rows = self.grid.map(
            lambda x: variability.variance(x[:count], x[count:], self.clock), self.levels, self._scaled[0][3]
        )
        relative = partial(variability.log_ratio, clock=self.clock, reference_s=120.0, quantile=0.5)
        return self.grid.replace_stretches(relative, rows)

    @cached_property
    def nonperiodic_power(self) -> Floats:
        rows = self.grid.map(partial(variability.nonperiodic_rms, clock=self.clock), self.levels)
        relative = partial(variability.log_ratio, clock=self.clock, reference_s=600.0, quantile=0.1)
        return self.grid.replace_stretches(relative, rows)

    @cached_property
    def online(self) -> Floats:
        """Relative E₁ of each belt, M of each belt, and the phase."""
        rows = self.grid.map(partial(motto.online_statistics, clock=self.clock), self.levels)
        self.grid.replace_stretches(partial(motto.relative_effort, clock=self.clock), rows[:2])
        return rows

    @cached_property
    def waves(self) -> Floats:
        """The belts in a gentle band around breathing."""
        return self.grid.map(lambda x: self.clock.filtered(x, WIDE_BAND), self.levels)

    @cached_property
    def breaths(self) -> list[Breaths]:
        return [find_breaths(*rows, self.grid) for rows in zip(self.waves, self.roughness, strict=True)]

    @cached_property
    def clearest_belt(self) -> int:
        """The row of the belt with the most steady breaths."""
        return int(np.argmax([breaths.steady.sum() for breaths in self.breaths]))

    @cached_property
    def usual_size(self) -> Floats:
        """From trough to peak, of the steady breaths around each point."""
        return np.array([breaths.usual_size(len(self.grid)) for breaths in self.breaths])

    @cached_property
    def relative_size(self) -> Floats:
        """How far each belt strays from a straight line in about one breath, as a share of a usual breath."""
        size = self.grid.map(partial(effort.swing, clock=self.clock), self.levels)
        size /= self.usual_size
        return size

    @cached_property
    def faults(self) -> Faults:
        return find_faults(self)

    @cached_property
    def pulse_rate(self) -> Series | None:
        """Beats a minute for each second, if there is a PPG."""
        signals = self.recording.signals
        return pulse_rate(signals[PPG], self.recording.rate_hz) if PPG in signals else None

    @cached_property
    def saturation(self) -> Series | None:
        """Per cent for each second, if there is an SpO2 channel."""
        signals = self.recording.signals
        return saturation(signals[SPO2], self.recording.rate_hz) if SPO2 in signals else None
