"""Refits the thesis's Eq. 5.17, which predicts a recording's best pause threshold from the distribution of E₃."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.features.pause_threshold import PUBLISHED_COEFFICIENTS, TERMS

FEWEST_SUBJECTS = len(TERMS) + 1


@dataclass(frozen=True)
class Refit:
    coefficients: dict[str, float]
    fitted: list[float]
    left_out: list[float]
    """Each recording's threshold from a fit without its subject."""
    vaf_published: float | None
    vaf_fitted: float | None
    vaf_left_out: float | None


def variance_accounted_for(true: Floats, predicted: Floats) -> float | None:
    """In percent. It is negative for a prediction that is worse than a constant."""
    return float(100 * (1 - np.var(true - predicted) / np.var(true))) if np.var(true) > 1e-18 else None


def refit(inputs: Floats, thresholds: Floats, subjects: Sequence[str]) -> Refit | None:
    """`inputs` has a row for each recording. None when the subjects are too few for five coefficients."""
    if len(set(subjects)) < FEWEST_SUBJECTS:
        return None

    def solve(rows: slice | np.ndarray) -> Floats:
        # A scaled belt's median is all but constant, so the direction that parts it from the offset is dropped.
        return np.linalg.lstsq(inputs[rows], thresholds[rows], rcond=1e-6)[0]

    coefficients, names = solve(slice(None)), np.array(subjects)
    left_out = np.array([row @ solve(names != name) for row, name in zip(inputs, names, strict=True)])
    predictions = (inputs @ np.array(PUBLISHED_COEFFICIENTS), inputs @ coefficients, left_out)
    return Refit(
        dict(zip(TERMS, coefficients.tolist(), strict=True)),
        predictions[1].tolist(),
        left_out.tolist(),
        *(variance_accounted_for(thresholds, predicted) for predicted in predictions),
    )
