"""The one type in which algorithms, scorers and a consensus hold their labels."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from analysis.arrays import Ints, run_starts
from analysis.errors import InputError

UNSCORED = -1
"""The code of time that a track does not cover."""


class Segment(NamedTuple):
    onset_ms: int
    duration_ms: int
    label: str

    @property
    def end_ms(self) -> int:
        return self.onset_ms + self.duration_ms


@dataclass(frozen=True, eq=False)
class Track:
    """Labelled stretches sorted by onset, in whole milliseconds. Time that it does not cover is unscored.

    `codes[i]` is the position in `labels` of the label that runs from `onsets_ms[i]` to `ends_ms[i]`.
    """

    onsets_ms: Ints
    ends_ms: Ints
    codes: Ints
    labels: tuple[str, ...]

    @classmethod
    def of(cls, segments: Iterable[tuple[int, int, str]]) -> Self:
        """A track from `(onset_ms, duration_ms, label)` in any order."""
        rows = sorted(segments)
        labels = tuple(dict.fromkeys(row[2] for row in rows))
        position = {label: code for code, label in enumerate(labels)}
        onsets = np.array([row[0] for row in rows], np.int64)
        durations = np.array([row[1] for row in rows], np.int64)
        if (durations <= 0).any():
            raise InputError(f"The segment at {onsets[durations <= 0][0] / 1000:g} s does not have a positive length.")
        return cls(onsets, onsets + durations, np.array([position[row[2]] for row in rows], np.int64), labels)

    @classmethod
    def from_edges(cls, edges_ms: Ints, codes: Ints, labels: Sequence[str]) -> Self:
        """A track whose `codes[i]` holds from `edges_ms[i]` to `edges_ms[i + 1]`; equal neighbours are joined."""
        starts = run_starts(codes)
        edges = np.append(edges_ms[starts], edges_ms[-1:]).astype(np.int64)
        keep = (codes[starts] != UNSCORED) & (np.diff(edges) > 0)
        return cls(edges[:-1][keep], edges[1:][keep], codes[starts][keep].astype(np.int64), tuple(labels))

    @classmethod
    def from_samples(cls, codes: Ints, labels: Sequence[str], *, rate_hz: float) -> Self:
        """A track from one code for each sample."""
        starts = run_starts(codes)
        edges = np.round(np.append(starts, len(codes)) * (1000 / rate_hz)).astype(np.int64)
        return cls.from_edges(edges, codes[starts], labels)

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[Segment]:
        for onset, end, code in zip(self.onsets_ms.tolist(), self.ends_ms.tolist(), self.codes.tolist(), strict=True):
            yield Segment(onset, end - onset, self.labels[code])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Track) and list(self) == list(other)

    def window(self, start_ms: int, end_ms: int) -> "Track":
        """The part between two times, on the same timeline."""
        keep = (self.ends_ms > start_ms) & (self.onsets_ms < end_ms)
        onsets, ends = np.maximum(self.onsets_ms[keep], start_ms), np.minimum(self.ends_ms[keep], end_ms)
        return Track(onsets, ends, self.codes[keep], self.labels)

    def shifted(self, by_ms: int) -> "Track":
        return Track(self.onsets_ms + by_ms, self.ends_ms + by_ms, self.codes, self.labels)

    def relabelled(self, mapping: Mapping[str, str | None]) -> "Track":
        """Renames the labels in `mapping`; one that maps to None becomes unscored."""
        renamed = [mapping.get(label, label) for label in self.labels]
        labels = tuple(dict.fromkeys(name for name in renamed if name is not None))
        codes = np.array([UNSCORED if name is None else labels.index(name) for name in renamed], np.int64)[self.codes]
        keep = codes != UNSCORED
        return Track(self.onsets_ms[keep], self.ends_ms[keep], codes[keep], labels)

    def joined(self) -> "Track":
        """Makes one segment of those with one label that touch or overlap."""
        rows: list[tuple[int, int, str]] = []
        for code, label in enumerate(self.labels):
            onsets, ends = self.onsets_ms[self.codes == code], np.maximum.accumulate(self.ends_ms[self.codes == code])
            if len(onsets):
                first = np.append(True, onsets[1:] > ends[:-1])
                spans = zip(onsets[first].tolist(), ends[np.append(first[1:], True)].tolist(), strict=True)
                rows.extend((onset, end - onset, label) for onset, end in spans)
        return Track.of(rows)

    def first_overlap_ms(self) -> int | None:
        """When two segments first cover the same moment, if they ever do."""
        clashes = np.flatnonzero(self.onsets_ms[1:] < np.maximum.accumulate(self.ends_ms)[:-1])
        return int(self.onsets_ms[clashes[0] + 1]) if len(clashes) else None

    def codes_at(self, times_ms: Ints) -> Ints:
        """The code in force at each time, or `UNSCORED`. The segments must not overlap."""
        if not len(self):
            return np.full(len(times_ms), UNSCORED)
        index = np.searchsorted(self.onsets_ms, times_ms, side="right") - 1
        return np.where((index >= 0) & (times_ms < self.ends_ms[index]), self.codes[index], UNSCORED)

    def seconds_by_label(self) -> dict[str, float]:
        totals = np.bincount(self.codes, self.ends_ms - self.onsets_ms, minlength=len(self.labels))
        return {label: total / 1000 for label, total in zip(self.labels, totals.tolist(), strict=True) if total}
