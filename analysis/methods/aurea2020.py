"""The authors' later AUREA (Robles-Rubio et al., PLOS ONE, e0238402)."""

from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.features.shared import Features
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SYNCHRONOUS, UNKNOWN
from analysis.methods.aurea import FIT_TO
from analysis.methods.calibration import MOST_POINTS, Calibration, Model, Sample, everywhere
from analysis.methods.clusters import Step, classify, fit_step, model_numbers, population_model, read_steps
from analysis.methods.method import Method, Result, Values

LABELS = (PAUSE, MOVEMENT, SYNCHRONOUS, ASYNCHRONOUS, UNKNOWN)
"""In the order of the steps."""
_COLUMNS = ((0, 1), (2, 3), (4,), (5,))
_OUTER_SHARE = 0.001
_LIKE_ITS_STATE = ((-np.inf, -1.0), (0.7, np.inf), (0.1, np.inf), (0.08, np.inf))
"""Where each centre must lie: under 0.6 of the usual size, over twice the resting level, over b⁺'s and b⁻'s γ."""


def _inputs(features: Features) -> list[Floats]:
    return [*features.variance, *features.nonperiodic_power, *features.short_breathing_powers]


def _fit_pooled(sample: Sample) -> dict[str, Any]:
    least, lower, median, upper, most = np.quantile(
        sample.values, [_OUTER_SHARE / 2, 0.25, 0.5, 0.75, 1 - _OUTER_SHARE / 2], axis=0, method="nearest"
    )
    spread = np.maximum(upper - lower, 1e-6)
    inner = ((sample.values >= least) & (sample.values <= most)).all(axis=1)
    inputs, steps = ((sample.values[inner] - median) / spread).T, []
    for label, columns in zip(LABELS, _COLUMNS, strict=False):
        own = inputs[list(columns)]
        extremes = np.array([own.min(axis=1, initial=0), own.max(axis=1, initial=0)])
        steps.append(fit_step(inputs, columns, extremes if label == PAUSE else extremes[::-1]))
        inputs = inputs[:, ~steps[-1].takes(inputs)]
    model = {"median": median.tolist(), "spread": spread.tolist(), "steps": [step.as_json() for step in steps]}
    return model | {"warnings": _doubts(*_read(model))}


def _read(model: Model) -> tuple[Floats, Floats, list[Step]]:
    median, spread = (model_numbers(model.get(name), (6,), "aurea2020") for name in ("median", "spread"))
    steps = read_steps(model.get("steps"), [(columns, 2) for columns in _COLUMNS], "aurea2020")
    return median, np.maximum(spread, 1e-6), steps


def _doubts(median: Floats, spread: Floats, steps: list[Step]) -> list[str]:
    doubts = []
    for label, step, (low, high) in zip(LABELS, steps, _LIKE_ITS_STATE, strict=False):
        centre = step.centres[0] * spread[list(step.columns)] + median[list(step.columns)]
        if not step.shares[0] or not low < centre.mean() < high:
            doubts.append(f"The fit is degenerate: it has no cluster that looks like {label}.")
    return doubts


def _compute(features: Features, values: Values, model: Model) -> Result:
    warnings = []
    if not model and values["fit_to"] == "recording":
        every = len(features.grid) // (2 * MOST_POINTS) + 1
        some = np.column_stack([row[::every] for row in _inputs(features)]).astype(np.float64)
        model = _fit_pooled(Sample(some, np.array([], np.str_)))
        if model["warnings"]:
            model, warnings = {}, [f"{model['warnings'][0]} The population's model was used instead."]
    model = model or population_model("aurea2020")
    median, spread, steps = _read(model)
    (codes,) = features.grid.map(
        lambda rows: [classify((rows - median[:, None]) / spread[:, None], steps).astype(float)], *_inputs(features)
    )
    warnings += _doubts(median, spread, steps)
    return Result(features.track(codes.astype(np.int8), LABELS), model=model, warnings=tuple(warnings))


METHOD = Method(
    "aurea2020",
    "AUREA 2020",
    "Robles-Rubio et al., PLOS ONE 2020, e0238402",
    LABELS,
    2,
    _compute,
    (replace(FIT_TO, default="recording"),),
    Calibration(False, everywhere(_inputs), _fit_pooled),
)
