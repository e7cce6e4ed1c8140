"""Runs each method on each subject, fitted to the other subjects alone."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.agreement.ratings import align
from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SYNCHRONOUS, counterpart
from analysis.methods.method import Method
from analysis.tracks import Track
from analysis.validation.cases import Case
from analysis.validation.fitting import Pool
from analysis.validation.segments import detected_segments, only

DETECTED = (PAUSE, MOVEMENT, ASYNCHRONOUS)


@dataclass
class HeldOut:
    """One method's results. Nothing in them was measured on data that the method was calibrated to."""

    cells: dict[str, list[tuple[str, str, int, str]]] = field(default_factory=dict)
    """By subject: the reference's label, the method's, the milliseconds that they share, and the recording."""
    segments: dict[str, dict[str, list[int]]] = field(default_factory=dict)
    """By recording and label: segments detected, of how many; segments of quiet breathing taken for it, of how many."""
    models: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By the subject that was left out."""
    skipped: dict[str, str] = field(default_factory=dict)
    """By subject: why no model could be fitted without them."""


def _cells(reference: Track, found: Track) -> Counter[tuple[str, str]]:
    ratings = align([reference, found], unit_edges_ms=np.array([0, reference.ends_ms.max(initial=1)]))
    ratings, cells = ratings.where(ratings.rated_by == 2), Counter[tuple[str, str]]()
    for (true, given), ms in zip(ratings.codes.T.tolist(), ratings.durations_ms.tolist(), strict=True):
        cells[ratings.labels[true], ratings.labels[given]] += ms
    return cells


def _segments(reference: Track, found: Track, labels: tuple[str, ...]) -> dict[str, list[int]]:
    counts, quiet = {}, only(reference, SYNCHRONOUS)
    for label in DETECTED:
        if own := counterpart(label, tuple(name for name in labels if name in (*DETECTED, "apnea"))):
            flagged = only(found, own)
            counts[label] = [*detected_segments(only(reference, label), flagged), *detected_segments(quiet, flagged)]
    return counts


def _judge(method: Method, case: Case, features: Features, result: HeldOut) -> None:
    if case.subject in result.skipped or len(features.samples) < method.belts_needed:
        return
    track = method.run(features, model=result.models.get(case.subject)).track
    cells = [(*pair, ms, case.name) for pair, ms in _cells(case.reference, track).items()]
    result.cells.setdefault(case.subject, []).extend(cells)
    result.segments[case.name] = _segments(case.reference, track, method.labels)


def leave_one_subject_out(
    cases: Sequence[Case],
    methods: Sequence[Method],
    pools: Mapping[str, Pool],
    *,
    on_case: Callable[[], None] = lambda: None,
) -> dict[str, HeldOut]:
    """`pools` holds the samples of all the cases, for each method that can be calibrated."""
    results = {method.id: HeldOut() for method in methods}
    for subject in dict.fromkeys(case.subject for case in cases):
        for name, pool in pools.items():
            try:
                results[name].models[subject] = pool.fit(without_subject=subject)
            except InputError as error:
                results[name].skipped[subject] = str(error)
        for case in (case for case in cases if case.subject == subject):
            features = case.load()
            for method in methods:
                _judge(method, case, features, results[method.id])
            on_case()
    return results
