"""Respiration estimation and apnea detection by fuzzy logic (Mudvari and Ning)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, Ints
from analysis.errors import InputError
from analysis.features import peaks
from analysis.features.shared import Features
from analysis.labels import APNEA, ASYNCHRONOUS, BREATHING, MOVEMENT, SYNCHRONOUS
from analysis.methods.calibration import Calibration, Model, Sample
from analysis.methods.method import Method, Result, Values
from analysis.parameters import Parameter
from analysis.series import Series

LABELS = (BREATHING, MOVEMENT, APNEA)
WINDOW_S = 20.0
TABLE_I = np.array(
    [
        [0, 0.1, 0.6, 0.9, 1],
        [0, 0.1, 0.5, 0.85, 0.96],
        [0, 0.1, 0.45, 0.85, 0.93],
        [0, 0.07, 0.45, 0.83, 0.88],
        [0, 0.05, 0.35, 0.8, 0.85],
    ]
)
"""Membership of normal breathing: a row for each count of motion peaks, a column for each count of normal ones."""
PARAMETERS = (
    Parameter("weight", "Weight a of the AR magnitude (the peaks get 1 − a)", 0.5),
    Parameter("normal_mean", "Mean AR magnitude in breathing", 0.7),
    Parameter("normal_deviation", "Its deviation", 0.25, low=0.01),
    Parameter("movement_mean", "Mean AR magnitude in movement", 0.25),
    Parameter("movement_deviation", "Its deviation", 0.12, low=0.01),
    Parameter("apnea_s", "Shortest apnea (s)", 10.0, low=2, high=120),
    Parameter("apnea_size", "Apnea where the signal is under (share of a usual breath)", 0.2),
)


@dataclass(frozen=True, eq=False)
class _Windows:
    """Half-overlapping. Each decides the middle half of its time, up to the next one's `firsts`."""

    firsts: Ints
    middles: Ints
    magnitude: Floats
    by_peaks: Floats
    """Table I's membership."""
    rate_bpm: Floats
    breaths: Ints
    """The points at which the adaptive threshold found a normal breath."""


def _stretch_windows(features: Features, stretch: slice) -> _Windows:
    row, step_s = features.clearest_belt, features.grid.step_s
    found, size = features.breaths[row], features.usual_size[row, stretch]
    period = float(np.median(found.lengths[found.steady])) if found.steady.any() else features.clock.rate_hz
    belt = peaks.Belt(features.waves[row, stretch] / size, features.belts[row, stretch] / size, period)
    count, hop = len(size), round(WINDOW_S / 2 / step_s)
    starts = np.arange(max(round(count / hop) - 1, 1)) * hop
    ends = np.append(starts[:-1] + 2 * hop, count)
    counts, breaths = np.zeros((2, len(starts))), []
    for detect in (peaks.by_adaptive_threshold, peaks.by_zero_crossing, peaks.by_slope):
        at = detect(belt)
        normal = peaks.are_normal(belt, at)
        breaths.append(at[normal])
        counts += [np.searchsorted(kind, ends) - np.searchsorted(kind, starts) for kind in (at[~normal], at[normal])]
    # The table counts an adult's breaths, of which four fill a window.
    by_peaks = scipy.ndimage.map_coordinates(TABLE_I, np.minimum(4 * counts / 3 * period / (ends - starts), 4), order=1)
    magnitude, _ = peaks.autoregression(belt.level, period, starts, ends)
    _, frequency = peaks.autoregression(belt.wave, period, starts, ends)
    firsts, middles = np.append(0, starts[1:] + hop // 2), (starts + ends) // 2
    at = stretch.start
    return _Windows(firsts + at, middles + at, magnitude, by_peaks, 60 * frequency / step_s, breaths[0] + at)


def _windows(features: Features) -> _Windows:
    parts = [vars(_stretch_windows(features, stretch)) for stretch in features.grid.stretches]
    return _Windows(**{name: np.concatenate([part[name] for part in parts]) for name in parts[0]})


def is_movement(magnitude: Floats, by_peaks: Floats, values: Values) -> Bools:
    """Eq. 3 to 5. The peaks' membership of movement is what Table I leaves."""
    below = np.minimum(magnitude - values["normal_mean"], 0) / values["normal_deviation"]
    above = np.maximum(magnitude - values["movement_mean"], 0) / values["movement_deviation"]
    a = values["weight"]
    normal = a * np.exp(-(below**2) / 2) + (1 - a) * by_peaks
    movement = a * np.exp(-(above**2) / 2) + (1 - a) * (1 - by_peaks)
    return np.asarray(movement > normal)


def _apnea(features: Features, values: Values) -> Bools:
    """Too little energy for too long, to the nearest breath rather than the nearest window."""
    grid, margin_s = features.grid, 1.0 / features.profile.tempo
    still = grid.bridged(features.relative_size[features.clearest_belt] < values["apnea_size"], margin_s / 2)
    widened = grid.map(lambda x: features.clock.highest(x, 1.0), grid.lasting(still, 2 * margin_s).astype(np.float32))
    return grid.lasting((widened[0] > 0) & ~features.faults.of_belt[features.clearest_belt], values["apnea_s"])


def _compute(features: Features, values: Values, _: Model) -> Result:
    windows, grid = _windows(features), features.grid
    movement = is_movement(windows.magnitude, windows.by_peaks, values)
    codes = np.repeat(movement.view(np.int8), np.diff(windows.firsts, append=len(grid)))
    codes[_apnea(features, values)] = LABELS.index(APNEA)
    codes[features.faults.of_belt[features.clearest_belt]] = LABELS.index(MOVEMENT)
    breathing = codes == LABELS.index(BREATHING)
    breaths_ms = grid.times_ms[windows.breaths[breathing[windows.breaths]]]
    series = {
        "rate_bpm": Series(
            grid.times_ms[windows.middles], np.where(breathing[windows.middles], windows.rate_bpm, np.nan)
        ),
        "breath_interval_s": Series(breaths_ms, np.diff(breaths_ms, prepend=np.nan) / 1000),
    }
    return Result(grid.track(codes, LABELS), series=series)


def _inputs(features: Features) -> tuple[Ints, list[Floats]]:
    """At every point, so that a label counts for as long as it lasts, however short."""
    windows, count = _windows(features), len(features.grid)
    lengths = np.diff(windows.firsts, append=count)
    return np.arange(count), [np.repeat(row, lengths) for row in (windows.magnitude, windows.by_peaks)]


def _fit(sample: Sample) -> dict[str, Any]:
    """The means and deviations of section III-A, then the weight that best parts the two classes."""
    normal, movement = (
        sample.values[np.isin(sample.labels, labels)].T
        for labels in ((BREATHING, SYNCHRONOUS, ASYNCHRONOUS), (MOVEMENT,))
    )
    if not normal.size or not movement.size:
        raise InputError("Calibrating fuzzy needs time labelled as breathing and time labelled as movement.")
    values: dict[str, float] = {}
    for name, (magnitude, _) in (("normal", normal), ("movement", movement)):
        values |= {f"{name}_mean": float(magnitude.mean()), f"{name}_deviation": max(float(magnitude.std()), 0.01)}

    def merit(weight: float) -> tuple[float, float]:
        hits, alarms = (
            is_movement(rows[0], rows[1], values | {"weight": weight}).mean() for rows in (movement, normal)
        )
        return hits - alarms, -abs(weight - 0.5)

    return {"parameters": values | {"weight": max((step / 20 for step in range(21)), key=merit)}}


METHOD = Method(
    "fuzzy",
    "Fuzzy logic",
    "Mudvari and Ning, Respiration Estimation and Apnea Detection Using Fuzzy Logic",
    LABELS,
    1,
    _compute,
    PARAMETERS,
    Calibration(True, _inputs, _fit),
)
