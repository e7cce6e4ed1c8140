"""Eupnea's own classifier: all six patterns with a confidence, from what the patterns are and with no training."""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.channels import PPG
from analysis.features import effort, rhythm
from analysis.features.clock import Clock
from analysis.features.shared import Features
from analysis.features.sighs import find_sighs
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SIGH, SIX_PATTERNS, SYNCHRONOUS, UNKNOWN
from analysis.methods.calibration import Model
from analysis.methods.method import Method, Result, Values
from analysis.methods.smoothing import posterior
from analysis.parameters import Parameter
from analysis.series import Series

PARAMETERS = (
    Parameter(
        "pause_size",
        "Pause where both belts are under (share of a usual breath)",
        0.16,
        statistics=("relative_size_ribcage", "relative_size_abdomen"),
    ),
    Parameter("sigh_size", "Sigh where one breath is over (usual breaths)", 1.75, low=1, high=10),
    Parameter("window_s", "Window, about two breaths (infant seconds)", 2.0, low=1, high=10),
    Parameter("likeness", "Breaths repeat where their likeness is over", 0.6, low=0.01),
    Parameter(
        "breathing_power", "Breathing where b⁺ or b⁻ is over", 0.1, low=0.01, high=0.3, statistics=("b_plus", "b_minus")
    ),
    Parameter(
        "baseline_shift", "Movement where the baseline shifts by (share of a usual breath)", 0.35, low=0.01, high=5
    ),
    Parameter("pulse_disturbance", "Movement where the PPG's slow share is over", 0.4, low=0.01),
    Parameter("evidence_per_s", "Weight of a second's evidence against a change of pattern", 2.0, low=0.1, high=20),
)
MEAN_LENGTHS_S = {SYNCHRONOUS: 10.0, ASYNCHRONOUS: 5.0, MOVEMENT: 7.0, UNKNOWN: 7.0}
"""Of the patterns that evidence decides among; rounded from the 100 h scored for the paper on breathing segments."""
_GLITCH_S = 0.5
"""Shorter than any breath, so it does not end a pause."""
_BASELINE_S = 5.0
_PHASE_VOTES = 2.0
"""The wrong phase can cancel all that speaks for breathing."""
_UNKNOWN_VOTES = -1.0
_CODE = {label: code for code, label in enumerate(SIX_PATTERNS)}


def _vote(value: Floats, neutral: float) -> Floats:
    """From −1 at half the neutral value to 1 at half as much again. No single witness can say more."""
    return np.asarray(np.clip(2 * (value / neutral - 1), -1, 1))


def _pulse_disturbance(features: Features, values: Values) -> Floats:
    """Zero where the PPG is no witness: it is absent, or disturbed for most of the recording."""
    grid, ppg = features.grid, features.recording.signals.get(PPG)
    if ppg is not None:
        share: Floats = grid.map_samples(lambda x: [rhythm.pulse_disturbance(x[0], grid, values["window_s"])], [ppg])[0]
        if np.median(share[::7]) <= values["pulse_disturbance"]:
            return share
    return np.zeros(len(grid), np.float32)


def _votes(rows: Floats, clock: Clock, values: Values) -> Floats:
    """A row for each of `MEAN_LENGTHS_S`. Unknown wins where neither breathing nor movement has a case."""
    (waves, levels, size, powers), pulse, window_s = rows[:8].reshape(4, 2, -1), rows[8], values["window_s"]
    waves = waves / size
    likeness = rhythm.repetition(waves, clock, window_s).mean(axis=0)
    breathing = _vote(likeness, values["likeness"]) + _vote(powers.max(axis=0), values["breathing_power"])
    shift = (clock.rms(clock.mean(levels, effort.SWING_S) - clock.mean(levels, _BASELINE_S), window_s) / size).mean(
        axis=0
    )
    movement = _vote(shift, values["baseline_shift"]) + (pulse > 0) * _vote(pulse, values["pulse_disturbance"])
    together = _PHASE_VOTES * rhythm.coupling(waves, clock, window_s)
    unknown = np.full_like(movement, _UNKNOWN_VOTES)
    return np.array([breathing + np.minimum(together, 0), breathing - np.maximum(together, 0), movement, unknown])


def _weighed(features: Features, values: Values, settled: Bools) -> tuple[Ints, Floats]:
    """The likeliest of the weighed patterns at each point, and its probability. `settled` points give no evidence."""
    clock, codes = features.clock, np.array([_CODE[label] for label in MEAN_LENGTHS_S])

    def decide(rows: Floats) -> list[Floats]:
        evidence = _votes(rows, clock, values) * values["evidence_per_s"] * (1 - rows[-1])
        chances = posterior(evidence, np.array([*MEAN_LENGTHS_S.values()]), rate_hz=clock.rate_hz)
        return [codes[chances.argmax(axis=0)], chances.max(axis=0)]

    belts = features.waves, features.levels, features.usual_size, features.breathing_powers
    likeliest, chance = features.grid.map(decide, *belts, _pulse_disturbance(features, values), settled)
    return likeliest.astype(np.int8), chance


def _stillness(features: Features, values: Values) -> tuple[Bools, Floats]:
    """Every point of a window in which both belts are still, and how still the stillest such window is."""
    size = features.grid.map(lambda x: [features.clock.lowest(x.max(axis=0), effort.SWING_S)], features.relative_size)[
        0
    ]
    return features.grid.bridged(size < values["pause_size"], _GLITCH_S / features.profile.tempo), size


def _compute(features: Features, values: Values, _: Model) -> Result:
    grid, clock = features.grid, features.clock
    still, size = _stillness(features, values)
    codes, confidence = _weighed(features, values, settled=still | ~features.faults.usable)
    breathing = (codes == _CODE[SYNCHRONOUS]) | (codes == _CODE[ASYNCHRONOUS])

    for stretch in grid.stretches:
        levels = features.belts[:, stretch] / features.usual_size[:, stretch]
        for breath, depth in find_sighs(levels, clock, values["sigh_size"]):
            amid_breathing = breathing[stretch][breath].mean()
            codes[stretch][breath] = _CODE[SIGH]
            confidence[stretch][breath] = min(depth / values["sigh_size"] - 0.5, 1) * (1 + amid_breathing) / 2
    codes[still], confidence[still] = _CODE[PAUSE], np.maximum(1 - size[still] / values["pause_size"] / 2, 0.5)
    # The moment between a fault's true edge and where it is seen to begin is no pause.
    usable = features.faults.usable
    bad = ~usable | (still & ~grid.lasting(still & usable, _GLITCH_S / features.profile.tempo))
    codes[bad], confidence[bad] = _CODE[UNKNOWN], 1

    starts, lengths = grid.runs(codes)
    by_segment = Series(grid.onsets_ms(starts), np.add.reduceat(confidence, starts, dtype=np.float64) / lengths)
    return Result(grid.track(codes, SIX_PATTERNS), series={"confidence": by_segment})


METHOD = Method(
    "eupnea", "Eupnea", "Eupnea's own classifier, as described in its manual", SIX_PATTERNS, 2, _compute, PARAMETERS
)
