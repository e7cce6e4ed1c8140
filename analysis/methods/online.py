"""Motto's on-line detectors (thesis section 2.5)."""

from analysis.arrays import Floats, Ints
from analysis.features.shared import Features
from analysis.labels import FOUR_STATES
from analysis.methods.calibration import Model
from analysis.methods.four_states import by_precedence
from analysis.methods.method import Method, Result, Values
from analysis.parameters import Parameter

PARAMETERS = (
    Parameter(
        "pause_threshold",
        "Pause where E₁ is under (share of its recent median)",
        0.35,
        high=2,
        statistics=("online_effort_ribcage", "online_effort_abdomen"),
    ),
    Parameter(
        "movement_threshold",
        "Movement where M is under",
        0.707,
        statistics=("energy_ratio_ribcage", "energy_ratio_abdomen"),
    ),
    Parameter("phase_threshold", "Asynchrony where the phase is over (1 is 180°)", 0.3, statistics=("online_phase",)),
)


def decide(statistics: Floats, values: Values) -> Ints:
    """Eq. 2.9, 2.13 and 2.18 on the rows of `Features.online`."""
    return by_precedence(
        (statistics[:2] < values["pause_threshold"]).all(axis=0),
        (statistics[2:4] < values["movement_threshold"]).all(axis=0),
        statistics[4] > values["phase_threshold"],
    )


def _compute(features: Features, values: Values, _: Model) -> Result:
    return Result(features.track(decide(features.online, values), FOUR_STATES))


METHOD = Method(
    "online",
    "On-line detectors",
    "Motto et al., as given in Aoude, Automated Off-Line Cardiorespiratory Event Detection and Validation, "
    "M.Eng. thesis, McGill University, 2007, section 2.5",
    FOUR_STATES,
    2,
    _compute,
    PARAMETERS,
)
