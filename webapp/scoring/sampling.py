"""Draws a round's epochs."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from analysis.agreement.ratings import align, disagreement_ms
from analysis.arrays import Ints
from analysis.errors import InputError
from analysis.labels import FOUR_STATES
from analysis.methods.registry import METHODS
from webapp.recordings.models import Recording
from webapp.recordings.working_copy import recorded_seconds

_SHORTEST_EPOCH_MS = 1000
_LEAST_IN_STRATUM_MS = 500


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


def _by_recording(pool: Sequence[Candidate], epoch_ms: int) -> list[tuple[Recording, Ints, Ints]]:
    """Each recording, the edges of all its epochs, and which of those are in the pool."""
    groups = []
    for recording, own in groupby(pool, lambda candidate: candidate.recording):
        numbers = np.array([candidate.onset_ms // epoch_ms for candidate in own])
        groups.append((recording, np.arange(numbers[-1] + 2) * epoch_ms, numbers))
    return groups


def _stratified(
    pool: Sequence[Candidate], epoch_ms: int, sample: Mapping[str, Any]
) -> tuple[list[int], dict[str, Any]]:
    """An epoch's stratum is the rarest label in it. The strata take turns, so each gives as many as it can."""
    names, times = METHODS[sample["method"]].labels, []
    for recording, edges, numbers in _by_recording(pool, epoch_ms):
        if not (run := recording.runs.filter(method=sample["method"], current=True).first()):
            raise InputError(f"The method {sample['method']} has not run on {recording.title}. Choose another.")
        cut = align([run.track], unit_edges_ms=edges, labels=names)
        times.append(
            np.array([np.bincount(cut.units, cut.durations_ms * count)[numbers] for count in cut.counts[: len(names)]])
        )
    times_ms = np.hstack(times)
    # Beside a gap no label may last long enough, and the longest then stands for the epoch.
    present = times_ms >= times_ms.max(axis=0).clip(1, _LEAST_IN_STRATUM_MS)
    rarest_first = np.argsort(present.sum(axis=1), kind="stable")
    strata = rarest_first[present[rarest_first].argmax(axis=0)]
    order = np.random.default_rng(sample["seed"]).permutation(len(pool))
    turn = np.zeros(len(pool))
    for rank, stratum in enumerate(rarest_first):
        members = order[strata[order] == stratum]
        turn[members] = np.arange(len(members)) + rank / len(names)
    chosen = np.argsort(turn)[: sample["epochs"]]
    sizes = [
        [names[code], int((strata[chosen] == code).sum()), int((strata == code).sum())] for code in np.unique(strata)
    ]
    return chosen.tolist(), {"method": sample["method"], "seed": sample["seed"], "strata": sizes}


def _most_disputed(
    pool: Sequence[Candidate], epoch_ms: int, sample: Mapping[str, Any]
) -> tuple[list[int], dict[str, Any]]:
    """Among the methods that tell the four states apart, since the others' labels are not comparable."""
    comparable = [name for name, method in METHODS.items() if set(FOUR_STATES) <= set(method.labels)]
    scores = []
    for recording, edges, numbers in _by_recording(pool, epoch_ms):
        tracks = [run.track for run in recording.runs.filter(method__in=comparable, current=True)]
        if len(tracks) < 2:
            raise InputError(f"{recording.title} has fewer than two four-state methods to disagree. Leave it out.")
        scores.append(disagreement_ms(align(tracks, unit_edges_ms=edges), len(edges) - 1)[numbers])
    return np.argsort(-np.concatenate(scores), kind="stable")[: sample["epochs"]].tolist(), {}


def _random(pool: Sequence[Candidate], epoch_ms: int, sample: Mapping[str, Any]) -> tuple[list[int], dict[str, Any]]:
    chosen = np.random.default_rng(sample["seed"]).choice(len(pool), sample["epochs"], replace=False)
    return chosen.tolist(), {"seed": sample["seed"]}


def _everything(
    pool: Sequence[Candidate], epoch_ms: int, sample: Mapping[str, Any]
) -> tuple[list[int], dict[str, Any]]:
    return list(range(len(pool))), {}


KINDS = {"all": _everything, "random": _random, "stratified": _stratified, "disagreement": _most_disputed}


def draw(
    recordings: Sequence[Recording], *, epoch_ms: int, sample: Mapping[str, Any]
) -> tuple[list[Candidate], dict[str, Any]]:
    """The epochs in the order of recordings and time, and the record of how they were drawn.

    A sample that asks for more epochs than there are gets them all.
    """
    pool = [candidate for recording in recordings for candidate in _candidates(recording, epoch_ms)]
    if not pool:
        raise InputError("These recordings hold no epoch with a signal in it. Choose others.")
    chosen, how = KINDS[sample["kind"]](pool, epoch_ms, {**sample, "epochs": min(sample.get("epochs", 0), len(pool))})
    return [pool[index] for index in sorted(chosen)], {
        "kind": sample["kind"],
        "epochs": len(chosen),
        "out_of": len(pool),
        **how,
    }


def describe(sample: Mapping[str, Any]) -> str:
    size = f"{sample['epochs']} of {sample['out_of']} epochs"
    match sample["kind"]:
        case "random":
            return f"{size}, drawn at random with seed {sample['seed']}."
        case "stratified":
            strata = ", ".join(f"{label} {drawn} of {held}" for label, drawn, held in sample["strata"])
            return (
                f"{size}, stratified by the labels of {sample['method']} with seed {sample['seed']} ({strata}). "
                "Rare patterns are over-represented, so kappa differs from that of whole recordings."
            )
        case "disagreement":
            return f"The {size} where the methods disagree most. They are the hard ones, which lowers kappa."
    return f"All {sample['epochs']} epochs of the recordings."
