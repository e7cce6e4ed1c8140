"""Every test statistic by name, for drawing it and for testing it against labels."""

from collections.abc import Callable
from dataclasses import dataclass

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SYNCHRONOUS, UNKNOWN
from analysis.series import Series


@dataclass(frozen=True)
class Statistic:
    id: str
    title: str
    belts_needed: int
    values: Callable[[Features], Floats]
    """One for each point of `Features.grid`."""
    fires_for: tuple[str, ...]
    against: tuple[str, ...]
    """The labels that make the null hypothesis in the statistic's paper."""
    high_means_event: bool

    def series(self, features: Features) -> Series:
        if len(features.samples) < self.belts_needed:
            raise InputError(f"The statistic {self.id} needs both a ribcage and an abdomen belt.")
        return Series(features.grid.times_ms, self.values(features))


def _of_each_belt(
    name: str, title: str, rows: Callable[[Features], Floats], event: str, *, high: bool, belts_needed: int = 1
) -> list[Statistic]:
    """A lone belt takes the abdomen's place."""
    tested = (event,), (SYNCHRONOUS,), high
    return [
        Statistic(f"{name}_ribcage", f"{title}, ribcage", 2, lambda features: rows(features)[0], *tested),
        Statistic(f"{name}_abdomen", f"{title}, abdomen", belts_needed, lambda features: rows(features)[-1], *tested),
    ]


def _of_both(
    name: str, title: str, values: Callable[[Features], Floats], event: str, *others: str, belts_needed: int = 2
) -> Statistic:
    return Statistic(name, title, belts_needed, values, (event,), others, high_means_event=True)


_NOT_BREATHING = (PAUSE, MOVEMENT, UNKNOWN)
STATISTICS: dict[str, Statistic] = {
    statistic.id: statistic
    for statistic in (
        *_of_each_belt("effort", "Effort E₃", lambda f: f.effort, PAUSE, high=False),
        *_of_each_belt("pause_ratio", "Pause ratio p", lambda f: f.pause_ratio, PAUSE, high=False),
        *_of_each_belt("movement_ratio", "Movement ratio T", lambda f: f.movement_ratio, MOVEMENT, high=False),
        _of_both("summed_rms", "Summed RMS r⁺", lambda f: f.summed_rms, MOVEMENT, SYNCHRONOUS),
        _of_both("phase", "Phase φ", lambda f: f.phase, ASYNCHRONOUS, SYNCHRONOUS),
        _of_both(
            "b_plus",
            "Synchronous power b⁺",
            lambda f: f.breathing_powers[0],
            SYNCHRONOUS,
            ASYNCHRONOUS,
            *_NOT_BREATHING,
        ),
        _of_both(
            "b_minus",
            "Asynchronous power b⁻",
            lambda f: f.breathing_powers[1],
            ASYNCHRONOUS,
            SYNCHRONOUS,
            *_NOT_BREATHING,
        ),
        *_of_each_belt("variance", "Log variance", lambda f: f.variance, PAUSE, high=False),
        *_of_each_belt("nonperiodic", "Log non-periodic power", lambda f: f.nonperiodic_power, MOVEMENT, high=True),
        *_of_each_belt("online_effort", "On-line effort E₁", lambda f: f.online[:2], PAUSE, high=False, belts_needed=2),
        *_of_each_belt(
            "energy_ratio", "On-line energy ratio M", lambda f: f.online[2:4], MOVEMENT, high=False, belts_needed=2
        ),
        _of_both("online_phase", "On-line phase", lambda f: f.online[4], ASYNCHRONOUS, SYNCHRONOUS),
        *_of_each_belt("relative_size", "Size against usual breaths", lambda f: f.relative_size, PAUSE, high=False),
    )
}


def statistic_named(name: str) -> Statistic:
    if name not in STATISTICS:
        raise InputError(f"There is no statistic {name!r}. Choose from {', '.join(STATISTICS)}.")
    return STATISTICS[name]
