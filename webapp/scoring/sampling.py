"""Draws a round's epochs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from analysis.errors import InputError
from webapp.recordings.models import Recording
from webapp.recordings.working_copy import recorded_seconds

_SHORTEST_EPOCH_MS = 1000


class Candidate(NamedTuple):
    recording: Recording
    onset_ms: int
    duration_ms: int


def _candidates(recording: Recording, epoch_ms: int) -> list[Candidate]:
    """Every epoch with something to see in it; the last may be shorter than the others."""
    end_ms, recorded = round((recording.duration_s or 0) * 1000), recorded_seconds(recording)
    return [
        Candidate(recording, onset, min(epoch_ms, end_ms - onset))
        for onset in range(0, end_ms - _SHORTEST_EPOCH_MS + 1, epoch_ms)
        if recorded[onset // 1000 : (onset + epoch_ms) // 1000].any()
    ]


def draw(
    recordings: Sequence[Recording], *, epoch_ms: int, sample: Mapping[str, Any]
) -> tuple[list[Candidate], dict[str, Any]]:
    """The epochs in the order of recordings and time, and the record of how they were drawn."""
    pool = [candidate for recording in recordings for candidate in _candidates(recording, epoch_ms)]
    if sample["kind"] == "all":
        return pool, {"kind": "all", "epochs": len(pool), "out_of": len(pool)}
    if sample["epochs"] > len(pool):
        raise InputError(f"These recordings hold {len(pool)} epochs, fewer than the {sample['epochs']} asked for.")
    chosen = np.random.default_rng(sample["seed"]).choice(len(pool), sample["epochs"], replace=False)
    return [pool[index] for index in sorted(chosen)], {**sample, "out_of": len(pool)}


def describe(sample: Mapping[str, Any]) -> str:
    if sample["kind"] == "all":
        return f"All {sample['epochs']} epochs of the recordings."
    return f"{sample['epochs']} of {sample['out_of']} epochs, drawn at random with seed {sample['seed']}."
