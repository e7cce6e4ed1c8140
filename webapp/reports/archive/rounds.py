"""A round's part of an archive."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any
from uuid import UUID

from analysis.agreement.kappa import kappa_of, sufficiently_rated
from analysis.agreement.ratings import Ratings, as_track
from analysis.formats.annotations.csv_track import track_as_csv
from webapp.agreement.consensus import consensus_track
from webapp.agreement.options import CONSENSUS
from webapp.reports.archive.dictionary import COLUMNS
from webapp.reports.tracks import scorer_key
from webapp.scoring.models import Decision, Sheet
from webapp.scoring.sampling import describe
from webapp.scoring.timeline import Timeline
from webapp.web.csv_files import as_csv

Member = tuple[str, str | bytes]
"""A path in the archive, and its content."""


def as_json(data: object) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False, default=str)


class RoundFiles:
    def __init__(self, timeline: Timeline, name: str, folders: Mapping[UUID, str]) -> None:
        self._timeline, self._round, self._name, self._folders = timeline, timeline.round, name, folders
        self._epochs = self._round.epochs.filter(recording__deleted_at=None).in_bulk()
        self._compared: Ratings = timeline.ratings.where(sufficiently_rated(timeline.ratings, timeline.raters_needed))

    @property
    def command(self) -> str:
        """Where not everyone labelled the same time, the command must be told that two raters are enough."""
        present = (self._compared.codes >= 0).any(axis=1).sum()
        if not present:
            return f"(round {self._name} has no time that its raters share)"
        flag = "" if (self._compared.rated_by == present).all() else " --raters 2"
        return f"eupnea agreement rounds/{self._name}/raters/*.csv{flag}"

    def _sheet_rows(self, rater: str, epoch_id: UUID, sheet: Sheet) -> Iterator[tuple[Any, ...]]:
        state = (rater, self._epochs[epoch_id].position + 1, sheet.revision, int(sheet.done), int(sheet.flagged))
        for onset_ms, duration_ms, label, *more in sheet.segments:
            added = more[0] if more else {}
            yield (
                *state,
                onset_ms / 1000,
                duration_ms / 1000,
                label,
                added.get("comment"),
                json.dumps(added.get("attributes", {})),
            )
        if not sheet.segments:
            yield *state, *[None] * 5

    def _annotations(self) -> Iterator[tuple[Any, ...]]:
        saved = {"revision__gt": 0, "epoch__recording__deleted_at": None}
        for scorer in self._round.scorers.all():
            for assignment in scorer.assignments.filter(**saved).order_by("epoch__position"):
                yield from self._sheet_rows(scorer.alias, assignment.epoch_id, assignment)
        for decision in Decision.objects.filter(epoch__round=self._round, **saved).order_by("epoch__position"):
            yield from self._sheet_rows("adjudicated", decision.epoch_id, decision)

    def _by_recording(self) -> Iterator[Member]:
        timeline = self._timeline
        keys = {scorer.alias: scorer_key(scorer) for scorer in self._round.scorers.all()}
        tracks = {keys[alias]: track for alias, track in timeline.scorers.items()}
        tracks |= {kind: consensus_track(timeline, kind) for kind in CONSENSUS}
        for recording_id in list(timeline.slots_of):
            for key, track in tracks.items():
                if own := timeline.to_recording(recording_id, track):
                    yield f"recordings/{self._folders[recording_id]}/rounds/{self._name}/{key}.csv", track_as_csv(own)

    def members(self) -> Iterator[Member]:
        timeline, folder, raters = self._timeline, f"rounds/{self._name}", {}
        starts_s = {
            slot.epoch_id: edge / 1000 for slot, edge in zip(timeline.slots, timeline.edges_ms.tolist(), strict=False)
        }
        epochs = (
            (
                e.position + 1,
                e.kind,
                self._folders[e.recording_id],
                e.onset_ms / 1000,
                e.duration_ms / 1000,
                starts_s.get(e.id),
            )
            for e in self._epochs.values()
        )
        yield f"{folder}/epochs.csv", as_csv(COLUMNS["rounds/N/epochs.csv"], epochs)
        yield f"{folder}/annotations.csv", as_csv(COLUMNS["rounds/N/annotations.csv"], self._annotations())
        for number, (name, codes) in enumerate(zip(timeline.experts, self._compared.codes, strict=True), 1):
            if track := as_track(self._compared, codes):
                raters[f"{number}.csv"] = name
                yield f"{folder}/raters/{number}.csv", track_as_csv(track)
        about = {
            "name": self._round.name,
            "closed": self._round.closed,
            "drawn": describe(self._round.sample),
            "sample": self._round.sample,
            "raters": raters,
            "experts": asdict(kappa_of(timeline.ratings, raters=timeline.raters_needed)),
            "scheme": self._round.scheme_definition,
        }
        yield f"{folder}/round.json", as_json(about)
        yield from self._by_recording()
