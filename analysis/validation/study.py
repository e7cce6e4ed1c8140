"""Validates the statistics and the methods on a study's own labels, one recording in memory at a time."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from itertools import count
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.features.pause_threshold import REFERENCE_EFFORT_V, regression_inputs
from analysis.features.shared import Features
from analysis.features.statistics import STATISTICS
from analysis.labels import SIX_PATTERNS
from analysis.methods.method import Method
from analysis.validation import segments
from analysis.validation.cases import Case
from analysis.validation.cross_validation import leave_one_subject_out
from analysis.validation.detection import Detector, densities, detection_of, labelled_as
from analysis.validation.fitting import Pool
from analysis.validation.regression import refit


class _ApneaPhases:
    """φ during obstructive and during central events (thesis Fig. 5-9)."""

    def __init__(self) -> None:
        self._sides: tuple[list[Floats], list[Floats]] = ([np.zeros(0)], [np.zeros(0)])
        self._counts = np.zeros(2, int)

    def add(self, case: Case, features: Features) -> None:
        if len(features.samples) < 2:
            return
        obstructive = segments.obstructive_events(case.reference) if case.obstructive is None else case.obstructive
        kinds = (obstructive, segments.central_pauses(case.reference, obstructive))
        self._counts += [len(events) for events in kinds]
        for side, events in zip(self._sides, kinds, strict=True):
            side.append(features.phase[labelled_as(events, events.labels, features.grid.times_ms)])

    def result(self, alpha: float) -> dict[str, Any]:
        sides = [np.concatenate(side) for side in self._sides]
        found = detection_of(*sides, high_means_event=True, alpha=alpha, points=200)
        counts = dict(zip(("obstructive", "central"), self._counts.tolist(), strict=True))
        return counts | {"pooled": found and found | {"densities": densities(*sides)}}


def _pause_regression(cases: Sequence[Case], inputs: dict[str, Floats], effort: Detector) -> dict[str, Any]:
    used = [case for case in cases if case.name in effort.by_recording]
    best = (
        np.array([effort.by_recording[case.name]["neyman_pearson"]["threshold"] for case in used]) * REFERENCE_EFFORT_V
    )
    found = refit(np.array([inputs[case.name] for case in used]), best, [case.subject for case in used])
    return {"recordings": [case.name for case in used], "best": best.tolist(), "refit": found and asdict(found)}


def _lengths(cases: Sequence[Case]) -> dict[str, Any]:
    counts = {
        label: np.sum([segments.length_counts(segments.only(case.reference, label)) for case in cases], axis=0)
        for label in SIX_PATTERNS
    }
    return {
        "edges_s": segments.LENGTH_EDGES_S,
        "counts": {label: row.tolist() for label, row in counts.items() if row.any()},
    }


def validate(
    cases: Sequence[Case],
    methods: Sequence[Method],
    *,
    alpha: float = 0.2,
    seed: int = 0,
    progress: Callable[[float], None] = lambda share: None,
) -> dict[str, Any]:
    """A JSON result. `alpha` bounds the false alarms of the Neyman–Pearson thresholds."""
    if not (cases := [case for case in cases if case.reference]):
        raise InputError("The reference has no labels yet. Finish some epochs, or choose another reference.")
    labelled_s = sum(sum(case.reference.seconds_by_label().values()) for case in cases)
    detectors = {name: Detector(one, alpha=alpha, labelled_s=labelled_s) for name, one in STATISTICS.items()}
    pools = {method.id: Pool(method, case_count=len(cases), seed=seed) for method in methods if method.calibration}
    phases, inputs, steps = _ApneaPhases(), {}, count(1)

    def step() -> None:
        progress(next(steps) / (2 * len(cases)))

    gatherers: list[Detector | Pool | _ApneaPhases] = [*detectors.values(), *pools.values(), phases]
    for case in cases:
        features = case.load()
        for gatherer in gatherers:
            gatherer.add(case, features)
        inputs[case.name] = regression_inputs(features)[-1]
        step()
    held_out = leave_one_subject_out(cases, methods, pools, on_case=step)
    return {
        "alpha": alpha,
        "labelled_s": labelled_s,
        "recordings": len(cases),
        "subjects": len({case.subject for case in cases}),
        "statistics": {name: detector.result() for name, detector in detectors.items()},
        "lengths": _lengths(cases),
        "apnea_phase": phases.result(alpha) | {"scored": cases[0].obstructive is not None},
        "pause_regression": _pause_regression(cases, inputs, detectors["effort_abdomen"]),
        "held_out": {
            name: {"calibrated": name in pools, "cells": one.cells, "segments": one.segments, "skipped": one.skipped}
            for name, one in held_out.items()
            if one.cells or one.skipped
        },
    }
