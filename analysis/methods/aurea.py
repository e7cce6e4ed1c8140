"""AUREA (Robles-Rubio, Brown and Kearney 2011, section III-B)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.labels import FOUR_STATES
from analysis.methods.calibration import Calibration, Model, Sample, everywhere
from analysis.methods.clusters import Step, classify, fit_step, population_model, read_steps
from analysis.methods.method import Method, Result, Values
from analysis.parameters import Parameter
from analysis.tracks import Track

_LOW = np.log(0.1)
_START_CENTRES = np.array(
    [[_LOW, _LOW, 0, 0, _LOW, 0], [0, 0, -1, -1, 1, 0], [0, 0, 0, 0, _LOW, 1], [0, 0, 1, 1, _LOW, 0]]
)
"""Table II: a row for each of the four states, a column for each input."""
_STATES_OF_STEP = ([0, 1, 2, 3], [1, 3], [2, 3])
_COLUMNS = {"b": ((0, 1, 2, 3), (0, 1, 2, 3), (5,)), "c": ((0, 1, 2, 3, 4), (0, 1, 2, 3, 4), (5,))}

FIT_TO = Parameter(
    "fit_to", "Without a model of the study's, use one fitted to", "population", choices=("population", "recording")
)
PARAMETERS = (Parameter("case", "Inputs: (c) adds ln r⁺ to (b)", "c", choices=("b", "c")), FIT_TO)


def inputs_of(pause_ratio: Floats, movement_ratio: Floats, summed_rms: Floats, phase: Floats) -> Floats:
    """ln p and m of each belt, ln r⁺ and φ. Quiet breathing has an r⁺ of 2, which Table II's volts make 0.1."""
    return np.vstack(
        [np.log(np.maximum(pause_ratio, 1e-2)), movement_ratio, np.log(np.maximum(summed_rms / 20, 1e-3)), phase]
    )


def _inputs(features: Features) -> Floats:
    return inputs_of(features.pause_ratio, features.movement_ratio, features.summed_rms, features.phase)


def _fit_case(inputs: Floats, case: str) -> list[Step]:
    steps = []
    for states, columns in zip(_STATES_OF_STEP, _COLUMNS[case], strict=True):
        steps.append(fit_step(inputs, columns, _START_CENTRES[np.ix_(states, columns)]))
        inputs = inputs[:, ~steps[-1].takes(inputs)]
    return steps


def _doubts(steps: Sequence[Step]) -> list[str]:
    """k-means returns a cluster for each state whether or not it occurs, so each must look like its state."""
    pause, movement, asynchrony = (step.centres[0] for step in steps)
    unlike = (pause[:2].mean() > np.log(0.5), movement[2:4].mean() > 0.2, asynchrony[0] < 0.3)
    return [
        f"The fit is degenerate: it has no cluster that looks like {label}. Fit to more recordings."
        for label, step, odd in zip(FOUR_STATES, steps, unlike, strict=False)
        if odd or not step.shares[0]
    ]


def _fit_pooled(sample: Sample) -> dict[str, Any]:
    fits = {case: _fit_case(sample.values.T, case) for case in _COLUMNS}
    return {
        "cases": {case: [step.as_json() for step in steps] for case, steps in fits.items()},
        "warnings": _doubts(fits["c"]),
    }


CALIBRATION = Calibration(False, everywhere(_inputs), _fit_pooled)


def steps_of(model: Model, case: str) -> list[Step]:
    cases = model.get("cases")
    if not isinstance(cases, dict):
        raise InputError("This is not a model of aurea: it has no cases. Fit it again.")
    return read_steps(cases.get(case), list(zip(_COLUMNS[case], map(len, _STATES_OF_STEP), strict=True)), "aurea")


def fit(recordings: Sequence[Features], *, seed: int = 0) -> dict[str, Any]:
    """A JSON model, for both cases, from the usable time of one recording or many."""
    rng = np.random.default_rng(seed)
    return CALIBRATION.fit([CALIBRATION.sample(features, None, rng) for features in recordings])


def predict(features: Features, model: Model, *, case: str = "c") -> Track:
    return METHOD.run(features, parameters={"case": case}, model=model).track


def _compute(features: Features, values: Values, model: Model) -> Result:
    model = model or (fit([features]) if values["fit_to"] == "recording" else population_model("aurea"))
    steps = steps_of(model, values["case"])
    statistics = features.pause_ratio, features.movement_ratio, features.summed_rms, features.phase
    (codes,) = features.grid.map(
        lambda x: [classify(inputs_of(x[:2], x[2:4], x[4], x[5]), steps).astype(float)], *statistics
    )
    track = features.track(codes.astype(np.int8), FOUR_STATES)
    return Result(track, model=model, warnings=tuple(_doubts(steps)))


METHOD = Method(
    "aurea",
    "AUREA",
    "Robles-Rubio, Brown and Kearney, Automated Unsupervised Respiratory Event Analysis, IEEE EMBC 2011, 3201-3204",
    FOUR_STATES,
    2,
    _compute,
    PARAMETERS,
    CALIBRATION,
)
