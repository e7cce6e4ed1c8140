"""Epochs whose labels are agreed, for training scorers and for measuring them."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

import numpy as np

from analysis.agreement.consensus import majority
from analysis.agreement.kappa import Kappa, kappa_of
from analysis.agreement.ratings import align, as_track
from analysis.agreement.timeline import combine
from analysis.errors import InputError
from analysis.schemes import Scheme
from analysis.tracks import UNSCORED
from webapp.scoring.models import Epoch, Round
from webapp.scoring.timeline import Rows, Timeline, track_of
from webapp.studies.models import Study

_LEAST_AGREED = 0.8


def reference_round_of(study: Study, round_id: UUID, scheme: Scheme) -> Round:
    source = study.rounds.filter(id=round_id).first()
    if source is None or source.label_scheme.names != scheme.names:
        raise InputError("Reference epochs must come from a round of this study with the same scheme.")
    return source


def agreed_epochs(source: Round) -> list[tuple[Epoch, list[list[Any]]]]:
    """Those that were adjudicated, and those where a majority decided at least 80 % of the time."""
    timeline = Timeline(source)
    voted, epochs = as_track(timeline.ratings, majority(timeline.ratings)), source.epochs.in_bulk()
    agreed = []
    for slot, start_ms, adjudicated in zip(timeline.slots, timeline.edges_ms.tolist(), timeline.decided, strict=False):
        decided, common = (
            track.window(start_ms, start_ms + slot.duration_ms) for track in (timeline.adjudicated, voted)
        )
        if decided if adjudicated else (common.ends_ms - common.onsets_ms).sum() >= _LEAST_AGREED * slot.duration_ms:
            agreed.append((epochs[slot.epoch_id], [list(row) for row in (decided or common).shifted(-start_ms)]))
    return agreed


def paired_kappa(
    pairs: Sequence[tuple[Rows, Rows]], *, scheme: Scheme, epoch_ms: int, first_is_reference: bool
) -> Kappa:
    """Between two labellings of each epoch. Against a reference, time left unlabelled counts as wrong."""
    sides = [
        scheme.flattened(combine([track_of(pair[side], at_ms=i * epoch_ms) for i, pair in enumerate(pairs)]))
        for side in (0, 1)
    ]
    ratings = align(sides, unit_edges_ms=np.array([0, len(pairs) * epoch_ms]), labels=["(unlabelled)"])
    if first_is_reference:
        ratings.codes[1, ratings.codes[1] == UNSCORED] = 0
    return kappa_of(ratings)
