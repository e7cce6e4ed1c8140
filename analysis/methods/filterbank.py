"""Segmentation by a filter bank (Aoude et al. 2006; thesis chapter 4)."""

import numpy as np

from analysis.features.bank import PAPER_BANK, band_hz
from analysis.features.shared import Features
from analysis.labels import BREATHING, MOVEMENT
from analysis.methods.calibration import Model
from analysis.methods.method import Method, Result, Values
from analysis.parameters import Parameter

LABELS = (BREATHING, MOVEMENT)
MOVEMENT_THRESHOLD = Parameter(
    "movement_threshold",
    "Movement where T is at most",
    0.0,
    low=-1,
    statistics=("movement_ratio_ribcage", "movement_ratio_abdomen"),
)
PARAMETERS = (
    MOVEMENT_THRESHOLD,
    Parameter("shortest_s", "Shortest movement, and shortest break in one (infant seconds)", 5.0, high=60),
)


def _compute(features: Features, values: Values, _: Model) -> Result:
    grid, tempo = features.grid, features.profile.tempo
    artifact = features.movement_ratio <= values["movement_threshold"]
    shortest_s = values["shortest_s"] / tempo
    movement = grid.lasting(grid.bridged(artifact.all(axis=0), shortest_s), shortest_s)
    bands = ("{:g}–{:g} Hz".format(*band_hz(number + 1, tempo)) for number in range(len(PAPER_BANK)))
    names = (MOVEMENT, *bands)
    estimates = np.where(artifact, 0, features.breathing_filter)  # Eq. 4
    details = {
        f"band-{belt}": grid.track(row, names) for belt, row in zip(features.recording.belts, estimates, strict=True)
    }
    return Result(grid.track(movement.view(np.int8), LABELS), details=details)


METHOD = Method(
    "filterbank",
    "Filter bank",
    "Aoude, Motto, Galiana, Brown and Kearney, Power-Based Segmentation of Respiratory Signals Using "
    "Forward-Backward Bank Filtering, IEEE EMBC 2006",
    LABELS,
    1,
    _compute,
    PARAMETERS,
)
