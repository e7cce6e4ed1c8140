"""What the real-time methods share: a bounded buffer that is cut into hops of a fixed length."""

from abc import ABC, abstractmethod
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Ints, run_starts
from analysis.errors import InputError
from analysis.features.clock import Clock
from analysis.features.grid import SHORTEST_STRETCH_S, THINNED_RATE_HZ, block_means
from analysis.labels import FOUR_STATES, NO_DATA
from analysis.profiles import Profile
from analysis.tracks import Track

LABELS = (*FOUR_STATES, NO_DATA)
_LEAST_RATE_HZ = 5.0


class Stream(ABC):
    """Hops are counted from the start of the signal, not of a chunk, so labels cannot depend on the chunks' sizes."""

    def __init__(self, rate_hz: float, profile: Profile, *, history_s: float, hop_s: float, lookahead_s: float) -> None:
        if not _LEAST_RATE_HZ * profile.tempo <= rate_hz < np.inf:
            raise InputError(
                f"The {profile.id} profile needs {_LEAST_RATE_HZ * profile.tempo:g} Hz or more, not {rate_hz}."
            )
        self.rate_hz = rate_hz
        self._step = max(int(rate_hz / profile.tempo / THINNED_RATE_HZ), 1)
        self.clock = Clock(rate_hz / profile.tempo / self._step)
        self._history, self._hop, self._lookahead = (
            int(np.ceil(span_s * self.clock.rate_hz)) * self._step for span_s in (history_s, hop_s, lookahead_s)
        )
        self._buffer = np.zeros((2, 0))
        self._done = 0
        """How much of the buffer has its labels already."""
        self._labelled = 0

    @property
    def delay_s(self) -> float:
        """The longest that a sample waits for its label."""
        return (self._hop + self._lookahead) / self.rate_hz

    def push(self, ribcage: ArrayLike, abdomen: ArrayLike) -> Track:
        """Takes the next samples, with NaN for missing ones. Returns the labels that have become final, if any."""
        pair = [np.atleast_1d(np.asarray(belt, np.float64)) for belt in (ribcage, abdomen)]
        if pair[0].ndim != 1 or pair[0].shape != pair[1].shape:
            raise InputError(f"Give two equally long rows of samples, not {pair[0].shape} and {pair[1].shape}.")
        chunk = np.array(pair)
        recorded, codes = np.isfinite(chunk[0]) & np.isfinite(chunk[1]), []
        for first, last in pairwise([*run_starts(recorded).tolist(), len(recorded)]):
            if recorded[first]:
                self._buffer = np.hstack([self._buffer, chunk[:, first:last]])
                codes += self._hops(self._hop + self._lookahead)
            else:
                codes += [*self._end_stretch(), np.full(last - first, LABELS.index(NO_DATA))]
        return self._track(codes)

    def finish(self) -> Track:
        """The labels that were still waiting for later samples."""
        return self._track(self._end_stretch())

    @abstractmethod
    def _classify(self, belts: Floats, hop: slice) -> Ints:
        """Codes for the `hop` of a window of thinned belts, which are in their own units."""

    @abstractmethod
    def _forget(self) -> None:
        """A gap has come: the belts may have been moved."""

    def _hops(self, needed: int) -> list[Ints]:
        codes = []
        while (waiting := self._buffer.shape[1] - self._done) >= needed:
            window = self._buffer[:, : self._done + self._hop + self._lookahead]
            window = np.pad(window, ((0, 0), (0, -window.shape[1] % self._step)), mode="edge")
            count = min(self._hop, waiting)
            hop = slice(self._done // self._step, -(-(self._done + count) // self._step))
            codes.append(
                np.repeat(self._classify(block_means(window - window[:, :1], self._step), hop), self._step)[:count]
            )
            spent = max(self._done + count - self._history, 0)
            self._buffer, self._done = self._buffer[:, spent:], self._done + count - spent
        self._buffer = self._buffer.copy()
        return codes

    def _end_stretch(self) -> list[Ints]:
        count = self._buffer.shape[1]
        too_short = count < SHORTEST_STRETCH_S * self.clock.rate_hz * self._step
        codes: list[Ints] = [np.full(count, LABELS.index(NO_DATA))] if too_short else self._hops(1)
        self._buffer, self._done = np.zeros((2, 0)), 0
        self._forget()
        return codes

    def _track(self, parts: list[Ints]) -> Track:
        codes = np.concatenate([np.zeros(0, np.int64), *parts])
        starts = run_starts(codes)
        edges_ms = np.round((self._labelled + np.append(starts, len(codes))) * (1000 / self.rate_hz)).astype(np.int64)
        self._labelled += len(codes)
        return Track.from_edges(edges_ms, codes[starts], LABELS)


def spread_of(belts: Floats) -> Floats:
    """A unit for each belt that makes the features' small constants independent of its gain."""
    spread = belts.std(axis=1, keepdims=True)
    return np.where(spread > 0, spread, 1.0)


class Recent:
    """The last values of each belt."""

    def __init__(self, length: int) -> None:
        self._length = length
        self.values = np.zeros((2, 0))

    def add(self, values: Floats) -> None:
        self.values = np.hstack([self.values, values])[:, -self._length :]

    def clear(self) -> None:
        self.values = np.zeros((2, 0))

    def median(self, last: int | None = None) -> Floats:
        """Never zero, so that it can divide."""
        return np.asarray(
            np.maximum(np.median(self.values[:, -(last or self._length) :], axis=1, keepdims=True), 1e-30)
        )
