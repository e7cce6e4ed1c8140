"""A round's sampled epochs laid end to end, with the experts' labels on them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np

from analysis.agreement.ratings import Ratings, align
from analysis.agreement.timeline import combine, excerpts
from analysis.arrays import Bools, Ints
from analysis.tracks import Track
from webapp.recordings.models import RaterTrack
from webapp.scoring.models import Decision, Epoch, Round

Rows = Sequence[Sequence[Any]]
"""A sheet's segments."""


def track_of(rows: Rows, *, at_ms: int = 0) -> Track:
    return Track.of((row[0] + at_ms, row[1], row[2]) for row in rows)


class Slot(NamedTuple):
    epoch_id: UUID
    recording_id: UUID
    subject_id: UUID
    site_id: UUID
    onset_ms: int
    duration_ms: int


class Timeline:
    def __init__(self, scored: Round, **only: Any) -> None:
        """`only` narrows the epochs, as in a query."""
        self.round, self.scheme = scored, scored.label_scheme
        epochs = scored.epochs.filter(kind=Epoch.Kind.SAMPLE, recording__deleted_at=None, **only)
        columns = ("id", "recording", "recording__subject", "recording__subject__site", "onset_ms", "duration_ms")
        self.slots = [Slot(*row) for row in epochs.values_list(*columns)]
        self._epochs = epochs.values("id")
        self.onsets_ms: Ints = np.array([slot.onset_ms for slot in self.slots], np.int64)
        self.durations_ms: Ints = np.array([slot.duration_ms for slot in self.slots], np.int64)
        self.edges_ms: Ints = np.append(0, np.cumsum(self.durations_ms))
        self._start_ms = {slot.epoch_id: edge for slot, edge in zip(self.slots, self.edges_ms.tolist(), strict=False)}
        self.slots_of: dict[UUID, list[int]] = defaultdict(list)
        for index, slot in enumerate(self.slots):
            self.slots_of[slot.recording_id].append(index)

    def _laid_out(self, sheets: Iterable[tuple[UUID, Rows]]) -> Track:
        return Track.of((self._start_ms[epoch] + row[0], row[1], row[2]) for epoch, rows in sheets for row in rows)

    def from_recording(self, recording_id: UUID, track: Track) -> Track:
        own = self.slots_of[recording_id]
        ends_ms = self.onsets_ms[own] + self.durations_ms[own]
        return excerpts(track, starts_ms=self.onsets_ms[own], ends_ms=ends_ms, moved_to_ms=self.edges_ms[own])

    def to_recording(self, recording_id: UUID, track: Track) -> Track:
        """Back on the recording's own time, where a segment that goes on into the next epoch is one event."""
        own = np.array(self.slots_of[recording_id], np.int64)
        if track.first_overlap_ms() is not None:
            alone = (track.relabelled(dict.fromkeys(set(track.labels) - {label})) for label in track.labels)
            return combine([self.to_recording(recording_id, one) for one in alone])
        starts_ms, ends_ms = self.edges_ms[own], self.edges_ms[own + 1]
        return excerpts(track, starts_ms=starts_ms, ends_ms=ends_ms, moved_to_ms=self.onsets_ms[own]).joined()

    @cached_property
    def scorers(self) -> dict[str, Track]:
        """By alias: the finished epochs of each scorer who has any, with overlaps if the scheme has them."""
        tracks = {}
        for scorer in self.round.scorers.all():
            finished = scorer.assignments.filter(done=True, epoch__in=self._epochs).order_by()
            if sheets := list(finished.values_list("epoch", "segments")):
                tracks[scorer.alias] = self._laid_out(sheets)
        return tracks

    @cached_property
    def imported(self) -> dict[str, Track]:
        """The raters whose labels came in files, in the scheme's words."""
        parts, mapping = defaultdict(list), self.scheme.mapping_from_patterns()
        for found in RaterTrack.objects.filter(recording__in=self._epochs.values("recording")).iterator(100):
            if part := self.from_recording(found.recording_id, found.track.relabelled(mapping)):
                parts[f"{found.rater} (imported)"].append(part)
        return {name: combine(parts[name]) for name in sorted(parts)}

    @cached_property
    def experts(self) -> dict[str, Track]:
        return self.scorers | self.imported

    @cached_property
    def raters_needed(self) -> Ints:
        """For each epoch, how many experts must have labelled a moment for it to count.

        They are the round's scorers who have begun and not left (or k of them), and the imported raters of the epoch.
        """
        begun = sum(scorer.active and scorer.alias in self.scorers for scorer in self.round.scorers.all())
        needed: Ints = np.full(len(self.slots), min(self.round.scorers_per_epoch or begun, begun))
        for track in self.imported.values():
            needed[np.unique(np.searchsorted(self.edges_ms, track.onsets_ms, side="right") - 1)] += 1
        return needed.clip(min=2)

    @cached_property
    def _decisions(self) -> dict[UUID, Rows]:
        return dict(Decision.objects.filter(epoch__in=self._epochs, done=True).values_list("epoch", "segments"))

    @cached_property
    def adjudicated(self) -> Track:
        return self._laid_out(self._decisions.items())

    @cached_property
    def decided(self) -> Bools:
        """For each epoch, whether it was adjudicated, even if the decision was to give it no label."""
        return np.array([slot.epoch_id in self._decisions for slot in self.slots], bool)

    def aligned(self, tracks: Iterable[Track]) -> Ratings:
        return align(
            [self.scheme.flattened(track) for track in tracks], unit_edges_ms=self.edges_ms, labels=self.scheme.names
        )

    @cached_property
    def ratings(self) -> Ratings:
        """The experts', over the time that any of them labelled."""
        ratings = self.aligned(self.experts.values())
        return ratings.where(ratings.rated_by > 0)
