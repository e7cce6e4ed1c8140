"""Motto's detectors in real time."""

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.features import effort, motto
from analysis.methods import online
from analysis.methods.method import Values
from analysis.profiles import INFANT, Profile
from analysis.realtime.stream import Recent, Stream, spread_of


class OnlineStream(Stream):
    """The `online` method, with a delay of 7.5 infant seconds."""

    def __init__(self, rate_hz: float, *, profile: Profile = INFANT, parameters: Values | None = None) -> None:
        super().__init__(rate_hz, profile, history_s=25.0, hop_s=1.0, lookahead_s=motto.LOOKAHEAD_S)
        self._values = online.METHOD.values(parameters)
        self._efforts = Recent(self.clock.samples(effort.REFERENCE_S))

    def _classify(self, belts: Floats, hop: slice) -> Ints:
        spread = spread_of(belts)
        statistics = np.array(motto.online_statistics(belts / spread, self.clock))[:, hop]
        self._efforts.add(statistics[:2] * spread)
        statistics[:2] *= spread / self._efforts.median()
        return online.decide(statistics, self._values)

    def _forget(self) -> None:
        self._efforts.clear()
