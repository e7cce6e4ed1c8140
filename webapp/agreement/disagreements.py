"""The epochs behind a disagreement, each with every rater's track."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.agreement.comparison import Panel, beside_method
from analysis.agreement.ratings import as_track, disagreement_ms
from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.methods.registry import METHODS
from analysis.tracks import UNSCORED, Track
from webapp.agreement.computing import panel_of
from webapp.agreement.options import Options
from webapp.agreement.runs import method_tracks
from webapp.recordings.models import Recording
from webapp.results.serializers import segments_of
from webapp.scoring.models import Round
from webapp.scoring.timeline import Timeline

THE_CONSENSUS = "consensus"


@dataclass(frozen=True)
class Question:
    """`first` is an expert or the consensus, and `second` may also be a method. Without them: among the experts."""

    first: str = ""
    second: str = ""
    first_label: str = ""
    second_label: str = ""


def _milliseconds(panel: Panel, methods: dict[str, Track], question: Question) -> Floats:
    count = len(panel.epoch_lengths_ms)
    if not question.first and not question.second:
        return disagreement_ms(panel.ratings, count)
    names, ratings = [*panel.names, THE_CONSENSUS], panel.with_consensus()
    if question.second in methods:
        names.append(question.second)
        ratings = beside_method(panel, methods[question.second], METHODS[question.second].labels)
    if question.first not in names or question.second not in names:
        raise InputError(
            f"Name two raters: first one of {', '.join([*panel.names, THE_CONSENSUS])}; second also a method."
        )
    first, second = ratings.codes[names.index(question.first)], ratings.codes[names.index(question.second)]
    chosen = (first != UNSCORED) & (second != UNSCORED)
    if not (question.first_label and question.second_label):
        chosen &= first != second
    for codes, label in ((first, question.first_label), (second, question.second_label)):
        if label:
            chosen &= codes == (ratings.labels.index(label) if label in ratings.labels else len(ratings.labels))
    return np.bincount(ratings.units[chosen], ratings.durations_ms[chosen], count).astype(np.float64)


class Disagreements:
    """A sequence for a paginator, the longest disagreement first."""

    def __init__(self, scored: Round, options: Options, question: Question) -> None:
        self._timeline = Timeline(scored, **options.narrowing)
        panel = panel_of(self._timeline, options)
        methods = {found.method: found.track for found in method_tracks(self._timeline)}
        self._tracks = {**self._timeline.experts, THE_CONSENSUS: as_track(panel.ratings, panel.consensus), **methods}
        self._ms = _milliseconds(panel, methods, question)
        self._order = np.argsort(-self._ms, kind="stable")[: np.count_nonzero(self._ms)].tolist()

    def __len__(self) -> int:
        return len(self._order)

    def __getitem__(self, part: slice) -> list[dict[str, Any]]:
        slots, chosen = self._timeline.slots, self._order[part]
        recordings = Recording.objects.select_related("subject").in_bulk([slots[i].recording_id for i in chosen])
        return [self._entry(index, recordings[slots[index].recording_id]) for index in chosen]

    def _entry(self, index: int, recording: Recording) -> dict[str, Any]:
        slot, start_ms = self._timeline.slots[index], int(self._timeline.edges_ms[index])
        windows = {name: track.window(start_ms, start_ms + slot.duration_ms) for name, track in self._tracks.items()}
        return {
            "epoch": slot.epoch_id,
            "recording": recording.id,
            "title": recording.title,
            "onset_s": slot.onset_ms / 1000,
            "duration_s": slot.duration_ms / 1000,
            "disagreement_s": self._ms[index] / 1000,
            "tracks": [
                {"rater": name, "segments": segments_of(one.shifted(-start_ms))} for name, one in windows.items()
            ],
        }
