"""A recording as the methods see it: channels by role, on one timeline, at one rate."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.channels import ABDOMEN, BELTS, RIBCAGE, ROLES
from analysis.errors import InputError

WORKING_RATE_HZ = 50.0
"""The papers' sampling rate, to which every imported channel is brought."""


@dataclass(frozen=True, eq=False)
class Recording:
    """`signals` maps a role to its samples, which are NaN wherever nothing was recorded."""

    signals: Mapping[str, Floats]
    rate_hz: float
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if unknown := set(self.signals) - set(ROLES):
            raise InputError(f"{min(unknown)!r} is not a channel role. The roles are {', '.join(ROLES)}.")
        if not any(role in self.signals for role in BELTS):
            raise InputError("A recording needs a breathing belt: ribcage, abdomen or respiration.")
        shapes = {samples.shape for samples in self.signals.values()}
        if len(shapes) > 1 or len(min(shapes)) != 1:
            raise InputError(f"Channels must be one-dimensional and equally long, not {sorted(shapes)}.")
        if not 0 < self.rate_hz < np.inf:
            raise InputError(f"The sampling rate must be a positive number of hertz, not {self.rate_hz}.")

    def __len__(self) -> int:
        return len(next(iter(self.signals.values())))

    @property
    def duration_s(self) -> float:
        return len(self) / self.rate_hz

    @property
    def belts(self) -> tuple[str, ...]:
        """The roles that are analysed: the pair of belts if both are there, otherwise one."""
        if RIBCAGE in self.signals and ABDOMEN in self.signals:
            return RIBCAGE, ABDOMEN
        return next((role,) for role in BELTS if role in self.signals)

    def recorded(self) -> Bools:
        """True where every analysed belt has a sample."""
        mask: Bools = np.logical_and.reduce([np.isfinite(self.signals[role]) for role in self.belts])
        return mask
