"""Thresholds from an expert's labels (Robles-Rubio, Brown and Kearney 2011, section III-A)."""

from analysis.features.shared import Features
from analysis.labels import FOUR_STATES
from analysis.methods.calibration import Model, from_roc_curves
from analysis.methods.four_states import by_precedence
from analysis.methods.method import Method, Result, Values
from analysis.parameters import Parameter

_BELTS = ("ribcage", "abdomen")
_PAUSE = tuple(
    Parameter(
        f"pause_threshold_{belt}",
        f"Pause where the {belt}'s p is at most",
        0.5,
        high=2,
        statistics=(f"pause_ratio_{belt}",),
    )
    for belt in _BELTS
)
_MOVEMENT = tuple(
    Parameter(
        f"movement_threshold_{belt}",
        f"Movement where the {belt}'s m is at most",
        0.0,
        low=-1,
        statistics=(f"movement_ratio_{belt}",),
    )
    for belt in _BELTS
)
PARAMETERS = (
    *_PAUSE,
    *_MOVEMENT,
    Parameter("phase_threshold", "Asynchrony where φ is at least (1 is 180°)", 0.3, statistics=("phase",)),
)


def _compute(features: Features, values: Values, _: Model) -> Result:
    pause, movement = (
        (rows[0] <= values[ribcage.name]) & (rows[1] <= values[abdomen.name])
        for rows, (ribcage, abdomen) in ((features.pause_ratio, _PAUSE), (features.movement_ratio, _MOVEMENT))
    )
    codes = by_precedence(pause, movement, features.phase >= values["phase_threshold"])
    return Result(features.track(codes, FOUR_STATES))


METHOD = Method(
    "supervised",
    "Supervised detectors",
    "Robles-Rubio, Brown and Kearney, Automated Unsupervised Respiratory Event Analysis, IEEE EMBC 2011, 3201-3204, "
    "section III-A",
    FOUR_STATES,
    2,
    _compute,
    PARAMETERS,
    from_roc_curves(PARAMETERS),
)
