"""One recording's statistics, each computed when first asked for and then kept for the other methods."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints, true_runs
from analysis.errors import InputError
from analysis.features import bank, effort
from analysis.features.breathing_power import breathing_powers
from analysis.features.clock import Clock
from analysis.labels import NO_DATA
from analysis.profiles import Profile
from analysis.recording import Recording
from analysis.tracks import Track

SHORTEST_STRETCH_S = 5.0


class Features:
    """Statistics have a column for each usable sample, and a row for each belt where they are a belt's own.

    Each stretch between gaps is filtered alone; `track` puts labels back on the recording's timeline.
    """

    def __init__(self, recording: Recording, profile: Profile) -> None:
        self.recording = recording
        self.profile = profile
        self.clock = Clock(recording.rate_hz / profile.tempo)
        shortest = SHORTEST_STRETCH_S * self.clock.rate_hz
        stretches = [(first, last) for first, last in true_runs(recording.recorded()) if last - first >= shortest]
        if not stretches:
            raise InputError(
                f"The recording is too short: it needs {SHORTEST_STRETCH_S / profile.tempo:.0f} s without a gap."
            )
        self.usable: Bools = np.zeros(len(recording), bool)
        for first, last in stretches:
            self.usable[first:last] = True
        self._seams = np.cumsum([last - first for first, last in stretches])[:-1]

    def _by_stretch(self, compute: Callable[[Floats], Sequence[Floats]], rows: Floats) -> Floats:
        return np.hstack([np.array(compute(part)) for part in np.split(rows, self._seams, axis=1)])

    def track(self, codes: Ints, labels: tuple[str, ...]) -> Track:
        """A track over the whole recording from one code for each usable sample."""
        whole = np.full(len(self.usable), len(labels), np.int8)
        whole[self.usable] = codes
        return Track.from_samples(whole, (*labels, NO_DATA), rate_hz=self.recording.rate_hz)

    @cached_property
    def belts(self) -> Floats:
        """The belts without trend, in units of their own median effort, so that gain and offset do not matter."""
        raw = np.array([self.recording.signals[role][self.usable] for role in self.recording.belts], np.float64)
        level = self._by_stretch(lambda part: [self.clock.without_trend(x - x[0]) for x in part], raw)
        efforts = self._by_stretch(lambda part: [effort.effort(x, self.clock) for x in part], level)
        scale = np.maximum(np.median(efforts, axis=1), 1e-3 * efforts.mean(axis=1))
        scaled: Floats = level / np.where(scale > 0, scale, 1)[:, None]
        return scaled

    @cached_property
    def effort(self) -> Floats:
        return self._by_stretch(lambda part: [effort.effort(x, self.clock) for x in part], self.belts)

    @cached_property
    def pause_ratio(self) -> Floats:
        return self._by_stretch(lambda part: [effort.pause_ratio(x, self.clock) for x in part], self.effort)

    @cached_property
    def _bank(self) -> Floats:
        def compute(part: Floats) -> list[Floats]:
            output = bank.run_bank(part[0], part[1], self.clock)
            return [*output.movement_ratio, output.phase]

        return self._by_stretch(compute, self.belts)

    @property
    def movement_ratio(self) -> Floats:
        return self._bank[:2]

    @property
    def phase(self) -> Floats:
        phase: Floats = self._bank[2]
        return phase

    @cached_property
    def summed_rms(self) -> Floats:
        """r⁺ (AUREA Eq. 3)."""
        rms = self._by_stretch(lambda part: [np.sqrt(self.clock.power(x, bank.WINDOW_S)) for x in part], self.belts)
        total: Floats = rms.sum(axis=0)
        return total

    @cached_property
    def breathing_powers(self) -> Floats:
        """b⁺ and b⁻."""
        return self._by_stretch(lambda part: breathing_powers(part[0], part[1], self.clock), self.belts)

    @cached_property
    def median_rate_bpm(self) -> float | None:
        """From the times between upward zero crossings, where effort is near its usual size."""
        band = self._by_stretch(lambda part: [self.clock.elliptic(part[-1], effort.BREATHING_BAND)], self.belts)[0]
        rises = np.flatnonzero((band[:-1] < 0) & (band[1:] >= 0))
        regular = np.abs(self.effort[-1][rises[1:]] - 1) < 0.5
        if regular.sum() < 2:
            return None
        return float(60 * self.recording.rate_hz / np.median(np.diff(rises)[regular]))
