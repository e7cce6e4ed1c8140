"""What both AUREAs share: k-means steps in turn, each of which takes one cluster away (2011, Eq. 5 to 7)."""

import json
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, Ints
from analysis.errors import InputError
from analysis.methods.calibration import Model

_MOST_ROUNDS = 300


@dataclass(frozen=True, eq=False)
class Step:
    """One converged k-means. Its first cluster is the one that the step takes."""

    columns: tuple[int, ...]
    """Which inputs it uses."""
    centres: Floats
    shares: Floats

    def takes(self, inputs: Floats) -> Bools:
        """Eq. 6, with each boundary moved towards the smaller cluster (Eq. 7). `inputs` has a row for each input."""
        inside = np.full(inputs.shape[1], self.shares[0] > 0)
        for centre, share in zip(self.centres[1:], self.shares[1:], strict=True):
            normal = centre - self.centres[0]
            through = self.centres[0] + normal * self.shares[0] / max(self.shares[0] + share, 1e-12)
            along = sum(weight * inputs[column] for weight, column in zip(normal.tolist(), self.columns, strict=True))
            inside &= along < float(normal @ through)
        return inside

    def adapted(self, inputs: Floats, weight: float) -> "Step":
        """MacQueen's running update, in which these points count for `weight` and all before them for the rest."""
        points = inputs[list(self.columns)].T
        nearest, _ = scipy.cluster.vq.vq(points, self.centres)
        members = np.eye(len(self.centres))[nearest] * (weight / len(points))
        shares = (1 - weight) * self.shares + members.sum(axis=0)
        pull = members.T @ points - members.sum(axis=0)[:, None] * self.centres
        return replace(self, centres=self.centres + pull / np.maximum(shares, 1e-12)[:, None], shares=shares)

    def as_json(self) -> dict[str, Any]:
        return {"centres": self.centres.round(6).tolist(), "shares": self.shares.round(6).tolist()}


def fit_step(inputs: Floats, columns: tuple[int, ...], starts: Floats) -> Step:
    points, centres = np.ascontiguousarray(inputs[list(columns)].T, np.float64), np.array(starts, np.float64)
    if not len(points):
        return Step(columns, centres, np.zeros(len(centres)))
    for _ in range(_MOST_ROUNDS):
        # An empty cluster keeps its centre and gets a share of zero, which the callers report.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            moved, nearest = scipy.cluster.vq.kmeans2(points, centres, iter=1, minit="matrix", check_finite=False)
        if np.array_equal(moved, centres):
            break
        centres = moved
    return Step(columns, centres, np.bincount(nearest, minlength=len(centres)) / len(points))


def classify(inputs: Floats, steps: Sequence[Step]) -> Ints:
    """The number of the first step that takes each point, or the number of steps if none does."""
    codes = np.full(inputs.shape[1], len(steps), np.int8)
    for code in reversed(range(len(steps))):
        codes[steps[code].takes(inputs)] = code
    return codes


def model_numbers(value: Any, shape: tuple[int, ...], method: str) -> Floats:
    """A part of a stored model, checked."""
    try:
        numbers = np.array(value, np.float64)
    except (TypeError, ValueError):
        numbers = np.array(np.nan)
    if numbers.shape != shape or not np.isfinite(numbers).all():
        raise InputError(f"This is not a model of {method}: a part is missing or has the wrong size. Fit it again.")
    return numbers


def read_steps(stored: Any, layout: Sequence[tuple[tuple[int, ...], int]], method: str) -> list[Step]:
    """`layout` gives each step's columns and its number of clusters."""
    if not isinstance(stored, list) or len(stored) != len(layout) or not all(isinstance(x, dict) for x in stored):
        raise InputError(f"This is not a model of {method}: it needs {len(layout)} steps. Fit it again.")
    return [
        Step(
            columns,
            model_numbers(step.get("centres"), (count, len(columns)), method),
            model_numbers(step.get("shares"), (count,), method),
        )
        for step, (columns, count) in zip(stored, layout, strict=True)
    ]


@cache
def population_model(method: str) -> Model:
    """Fitted to simulated recordings by `python -m analysis.simulation.population`."""
    model: Model = json.loads(files("analysis.methods").joinpath("population.json").read_text("utf-8"))[method]
    return model
