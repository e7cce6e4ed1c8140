"""AUREA in real time: a population's model that then adapts to the subject, as its paper's discussion proposes."""

from typing import Any

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.errors import InputError
from analysis.features import bank, effort
from analysis.features.clock import TREND
from analysis.methods import aurea
from analysis.methods.calibration import Model
from analysis.methods.clusters import classify, population_model
from analysis.profiles import INFANT, Profile
from analysis.realtime.stream import Recent, Stream, spread_of

_UNIT_S = 1200.0
"""The belts' unit is their median effort over this long, where the whole recording's would serve off-line."""


class AureaStream(Stream):
    """The `aurea` method, with a delay of 20 infant seconds: its narrow filters run backwards too.

    Each cluster follows the subject's points with a memory of `memory_s`; with None, the model stays as it is.
    """

    def __init__(
        self,
        rate_hz: float,
        *,
        profile: Profile = INFANT,
        model: Model | None = None,
        case: str = "c",
        memory_s: float | None = 4 * 3600.0,
    ) -> None:
        super().__init__(rate_hz, profile, history_s=40.0, hop_s=5.0, lookahead_s=15.0)
        if memory_s is not None and not memory_s >= 60:
            raise InputError(f"The memory must be 60 s or more, not {memory_s}.")
        self._case = aurea.METHOD.values({"case": case})["case"]
        self._start = model or population_model("aurea")
        self._steps = aurea.steps_of(self._start, case)
        self._point_weight = 1 / (memory_s * self.clock.rate_hz * profile.tempo) if memory_s else 0.0
        self._efforts = Recent(self.clock.samples(_UNIT_S))

    @property
    def model(self) -> dict[str, Any]:
        """As adapted so far, for `aurea.predict` or for another stream."""
        return {"cases": {**self._start["cases"], self._case: [step.as_json() for step in self._steps]}}

    def _classify(self, belts: Floats, hop: slice) -> Ints:
        clock, spread = self.clock, spread_of(belts)
        alive = np.ptp(belts[:, hop], axis=1).all()
        belts = clock.filtered(belts / spread, TREND)
        rows = np.array(bank.run_bank(belts, clock, bank.PAPER_BANK))[:, hop]
        efforts = effort.effort(belts, clock)[:, hop] * spread
        self._efforts.add(efforts)
        inputs = aurea.inputs_of(
            pause_ratio=efforts / self._efforts.median(clock.samples(effort.REFERENCE_S)),
            movement_ratio=rows[:2],
            summed_rms=(clock.rms(belts, bank.WINDOW_S)[:, hop] * spread / self._efforts.median()).sum(axis=0),
            phase=rows[4],
        )
        codes = classify(inputs, self._steps)
        for number, step in enumerate(self._steps):
            left = inputs[:, codes >= number]
            if alive and self._point_weight and left.size:
                self._steps[number] = step.adapted(left, left.shape[1] * self._point_weight)
        return codes

    def _forget(self) -> None:
        self._efforts.clear()
