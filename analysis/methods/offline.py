"""The off-line detectors of Aoude's thesis, chapter 5."""

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.features.bank import WINDOW_S
from analysis.features.pause_threshold import PUBLISHED_COEFFICIENTS, TERMS, automatic_thresholds
from analysis.features.phase import opposed_share
from analysis.features.shared import Features
from analysis.labels import ASYNCHRONOUS, FOUR_STATES, MOVEMENT, PAUSE
from analysis.methods.calibration import Model
from analysis.methods.filterbank import MOVEMENT_THRESHOLD
from analysis.methods.four_states import by_precedence
from analysis.methods.method import Method, Result, Values
from analysis.parameters import Parameter

_PAUSE_THRESHOLDS = tuple(
    Parameter(
        f"pause_threshold_{belt}",
        f"Pause where the {belt}'s E₃ is under (share of its median)",
        None,
        high=2,
        statistics=(f"effort_{belt}",),
    )
    for belt in ("ribcage", "abdomen")
)
PARAMETERS = (
    *_PAUSE_THRESHOLDS,
    MOVEMENT_THRESHOLD,
    Parameter("phase_threshold", "Asynchrony where φ is over (1 is 180°)", 0.3, statistics=("phase",)),
)


def _coefficients(model: Model) -> list[float]:
    """Those of Eq. 5.17, unless a model has refitted them."""
    given = model.get("coefficients", PUBLISHED_COEFFICIENTS)
    numbers = isinstance(given, list | tuple) and all(isinstance(x, int | float) and np.isfinite(x) for x in given)
    if not numbers or len(given) != len(TERMS):
        raise InputError(f"The coefficients of an offline model must be five numbers: {', '.join(TERMS)}.")
    return list(given)


def _adaptive_phase(features: Features, movement_threshold: float) -> Floats:
    """φ from the multiplexer's output (Eq. 5.12), which is the unfiltered belts while the abdomen shows artifact."""

    def compute(rows: Floats) -> list[Floats]:
        ratio, filtered = rows[2:]
        opposed = np.where(ratio <= movement_threshold, opposed_share(rows[:2], features.clock), filtered)
        return [features.clock.mean(opposed, WINDOW_S)]

    return np.asarray(features.grid.map(compute, features.belts, features.movement_ratio[1], features.opposed)[0])


def _compute(features: Features, values: Values, model: Model) -> Result:
    automatic = automatic_thresholds(features, _coefficients(model)).tolist()
    thresholds = {
        parameter.name: found if values[parameter.name] is None else values[parameter.name]
        for parameter, found in zip(_PAUSE_THRESHOLDS, automatic, strict=True)
    }
    pause = np.asarray((features.effort < np.array([*thresholds.values()])[:, None]).all(axis=0))
    movement = (features.movement_ratio <= values["movement_threshold"]).all(axis=0)
    asynchrony = (_adaptive_phase(features, values["movement_threshold"]) > values["phase_threshold"]) & ~movement
    warnings: tuple[str, ...] = ()
    if min(thresholds.values()) <= 0:
        warnings = ("A pause threshold is at or below zero, so no pause can be found. Rerun with one given by hand.",)
    flags = {PAUSE: pause, MOVEMENT: movement, ASYNCHRONOUS: asynchrony}
    return Result(
        features.track(by_precedence(pause, movement, asynchrony), FOUR_STATES),
        parameters=thresholds,
        warnings=warnings,
        details={f"{name}-flag": features.track(flag.view(np.int8), ("absent", name)) for name, flag in flags.items()},
    )


METHOD = Method(
    "offline",
    "Off-line detectors",
    "Aoude, Automated Off-Line Cardiorespiratory Event Detection and Validation, M.Eng. thesis, "
    "McGill University, 2007, ch. 5",
    FOUR_STATES,
    2,
    _compute,
    PARAMETERS,
)
