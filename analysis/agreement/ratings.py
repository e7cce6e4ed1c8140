"""Several raters' tracks cut into pieces within which nobody's label changes.

A piece weighs as much as it lasts, so sums over pieces are exactly the papers' sums over samples.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints, run_starts
from analysis.errors import InputError
from analysis.labels import NO_DATA
from analysis.tracks import UNSCORED, Track


@dataclass(frozen=True, eq=False)
class Ratings:
    labels: tuple[str, ...]
    codes: Ints
    """Shape (raters, pieces): a position in `labels`, or `UNSCORED`."""
    onsets_ms: Ints
    durations_ms: Ints
    units: Ints
    """The epoch or block that each piece lies in."""

    @cached_property
    def counts(self) -> Ints:
        """Shape (labels, pieces): how many raters gave each label."""
        counts = np.zeros((len(self.labels), len(self.units)), np.int16)
        for code in range(len(self.labels)):
            counts[code] = (self.codes == code).sum(axis=0, dtype=np.int16)
        return counts

    @cached_property
    def rated_by(self) -> Ints:
        raters: Ints = (self.codes != UNSCORED).sum(axis=0, dtype=np.int32)
        return raters

    @property
    def seconds(self) -> float:
        return float(self.durations_ms.sum() / 1000)

    def where(self, keep: Bools) -> "Ratings":
        return Ratings(
            self.labels,
            np.compress(keep, self.codes, axis=1),
            self.onsets_ms[keep],
            self.durations_ms[keep],
            self.units[keep],
        )

    def with_codes(self, codes: Ints) -> "Ratings":
        return replace(self, codes=np.ascontiguousarray(codes))

    def relabelled(self, mapping: Mapping[str, str | None], *, raters: slice = slice(None)) -> "Ratings":
        """Renames the labels of some raters; one that maps to None becomes unscored."""
        renamed = [mapping.get(label, label) for label in self.labels]
        labels = tuple(dict.fromkeys([*self.labels, *(name for name in renamed if name is not None)]))
        lookup = np.array([*(UNSCORED if name is None else labels.index(name) for name in renamed), UNSCORED], np.int16)
        codes = self.codes.copy()
        codes[raters] = lookup[codes[raters]]
        return replace(self, labels=labels, codes=codes)


def _merged(times_ms: Sequence[Ints]) -> Ints:
    """The distinct times in order. A stable sort merges parts that are already sorted in linear time."""
    ordered = np.sort(np.concatenate(times_ms), kind="stable")
    return ordered[run_starts(ordered)]


def align(tracks: Sequence[Track], *, unit_edges_ms: Ints, labels: Sequence[str] = ()) -> Ratings:
    """Cuts the time between the first and the last unit edge. `no-data` counts as unscored."""
    tracks = [track.relabelled({NO_DATA: None}) for track in tracks]
    for number, track in enumerate(tracks, 1):
        if (at_ms := track.first_overlap_ms()) is not None:
            raise InputError(f"Rater {number} has two labels at {at_ms / 1000:g} s. Kappa needs one label at a time.")
    names = tuple(dict.fromkeys([*labels, *(label for track in tracks for label in track.labels)]))
    edges = _merged([unit_edges_ms, *(t.onsets_ms for t in tracks), *(t.ends_ms for t in tracks)])
    edges = edges[(edges >= unit_edges_ms[0]) & (edges <= unit_edges_ms[-1])]
    codes = np.empty((len(tracks), len(edges) - 1), np.int16)
    for row, track in enumerate(tracks):
        codes[row] = np.array([*map(names.index, track.labels), UNSCORED])[track.codes_at(edges[:-1])]
    units = np.searchsorted(unit_edges_ms, edges[:-1], side="right") - 1
    return Ratings(names, codes, edges[:-1], np.diff(edges), units)


def with_rater(ratings: Ratings, track: Track) -> Ratings:
    """Adds a rater as the last row, cutting the pieces further where the new labels change."""
    track = track.relabelled({NO_DATA: None})
    ends_ms = ratings.onsets_ms + ratings.durations_ms
    edges = _merged([ratings.onsets_ms, ends_ms, track.onsets_ms, track.ends_ms])
    piece = np.searchsorted(ratings.onsets_ms, edges[:-1], side="right") - 1
    inside = (piece >= 0) & (edges[:-1] < np.append(ends_ms, 0)[piece])
    piece, onsets_ms = piece[inside], edges[:-1][inside]
    labels = tuple(dict.fromkeys([*ratings.labels, *track.labels]))
    row = np.array([*map(labels.index, track.labels), UNSCORED], np.int16)[track.codes_at(onsets_ms)]
    codes = np.vstack([np.take(ratings.codes, piece, axis=1), row])
    return Ratings(labels, codes, onsets_ms, np.diff(edges)[inside], ratings.units[piece])


def as_track(ratings: Ratings, codes: Ints) -> Track:
    """One code for each piece, such as a consensus, as a track."""
    edges = np.column_stack([ratings.onsets_ms, ratings.onsets_ms + ratings.durations_ms]).ravel()
    between = np.column_stack([codes, np.full(len(codes), UNSCORED)]).ravel()[:-1]
    lasting = np.diff(edges) > 0
    return Track.from_edges(np.append(edges[:-1][lasting], edges[-1:]), between[lasting], ratings.labels)


def disagreement_ms(ratings: Ratings, unit_count: int) -> Floats:
    """For each unit, the time over which a pair of its raters disagree, on average over the pairs."""
    pairs = ratings.rated_by * (ratings.rated_by - 1)
    differing = pairs - (ratings.counts * (ratings.counts - 1.0)).sum(axis=0)
    weights = ratings.durations_ms * differing / np.maximum(pairs, 1)
    return np.bincount(ratings.units, weights, unit_count).astype(np.float64)


def by_unit(ratings: Ratings, unit_lengths_ms: Ints) -> Ratings:
    """One piece for each epoch, all of one weight, with the label that each rater gave for longest.

    A rater who labelled less than half of an epoch has no label for it.
    """
    count, width = len(unit_lengths_ms), len(ratings.labels) + 1
    codes = np.empty((len(ratings.codes), count), np.int16)
    for row, own in zip(codes, ratings.codes, strict=True):
        times = np.bincount(ratings.units * width + own + 1, ratings.durations_ms, count * width).reshape(count, width)[
            :, 1:
        ]
        row[:] = np.where(2 * times.sum(axis=1) >= unit_lengths_ms, times.argmax(axis=1), UNSCORED)
    length_ms = unit_lengths_ms.max(initial=0)
    return Ratings(ratings.labels, codes, np.arange(count) * length_ms, np.full(count, length_ms), np.arange(count))
