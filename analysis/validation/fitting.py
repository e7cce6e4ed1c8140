"""Pools samples of many recordings, to fit the methods that can be calibrated."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.methods.calibration import Sample
from analysis.methods.method import Method
from analysis.validation.cases import Case

MOST_POOLED = 200_000
"""Points for each method, shared equally among the recordings."""


class Pool:
    def __init__(self, method: Method, *, case_count: int, seed: int = 0) -> None:
        if method.calibration is None:
            raise InputError(f"The method {method.id} has nothing to calibrate.")
        self.method, self._calibration, self._seed = method, method.calibration, seed
        self._most = max(MOST_POOLED // max(case_count, 1), 1)
        self._samples: list[tuple[Case, Sample]] = []

    @property
    def cases(self) -> Sequence[Case]:
        """Those that gave something."""
        return [case for case, _ in self._samples]

    def add(self, case: Case, features: Features) -> None:
        if len(features.samples) < self.method.belts_needed:
            return
        # A generator for each case, so that no case's sample depends on another's data.
        random = np.random.default_rng([self._seed, *case.name.encode()])
        sample = self._calibration.sample(features, case.reference, random)
        kept = np.sort(random.permutation(len(sample.values))[: self._most])
        if len(kept):
            self._samples.append((case, Sample(sample.values[kept], sample.labels[kept])))

    def fit(self, *, without_subject: str | None = None) -> dict[str, Any]:
        return self._calibration.fit([sample for case, sample in self._samples if case.subject != without_subject])
