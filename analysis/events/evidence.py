"""What the rules need to know of a recording besides its labels. It is small enough to store."""

from dataclasses import dataclass

import numpy as np

from analysis.features.rate import breath_rates, pulse_without_breaths
from analysis.features.shared import Features
from analysis.labels import NO_DATA
from analysis.series import Series
from analysis.tracks import Track

USABLE = "usable"
_USUAL_BREATH_S = 1.25
"""In infant seconds, for a recording in which no rate can be measured."""


@dataclass(frozen=True)
class Evidence:
    usable: Track
    """It covers the time in which every belt works."""
    breath_s: float
    """The length of a usual breath."""
    spo2: Series | None
    pulse_bpm: Series | None
    """Both have a value for each second."""


def evidence_of(features: Features) -> Evidence:
    rate_bpm = breath_rates(features).median()
    return Evidence(
        usable=features.track((~features.faults.usable).view(np.int8), (USABLE,)).relabelled({NO_DATA: None}),
        breath_s=60 / rate_bpm if rate_bpm else _USUAL_BREATH_S / features.profile.tempo,
        spo2=features.saturation,
        pulse_bpm=pulse_without_breaths(features),
    )
