"""Desaturations and bradycardias, from series with a value for each second."""

from collections.abc import Iterator

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, true_runs
from analysis.events.event import BRADYCARDIA, DESATURATION, Finding
from analysis.events.rules import RuleSet
from analysis.series import Series

_BASELINE_S = 60
_SETTLING_S = 5
_PLATEAU_S = 8
_LONGEST_S = 300
_RECOVERED = 2 / 3
"""Of the fall."""
_FURTHER_FALL_S = 30
"""A slower fall within a desaturation is the same one, still deepening."""
_LONGEST_HELD_S = 10
"""An oximeter often loses its reading for a few seconds in the middle of a fall."""
_LONGEST_DROPOUT_S = 3
"""A pulse that slows abruptly is irregular for a few beats, and so has no trusted rate."""


def _start_of_fall(before: Floats) -> int:
    """Back from the end, for as long as a higher reading lies close before. A slow drift is not part of the fall."""
    at = len(before) - 1
    while len(higher := np.flatnonzero(before[(first := max(at - _PLATEAU_S, 0)) : at] > before[at] + 0.2)):
        at = first + int(higher[-1])
    return at + 1


def _level(spo2: Floats) -> Floats:
    """The readings without brief spikes, held through short dropouts. NaN in longer ones."""
    known, level = np.isfinite(spo2), np.full(len(spo2), np.nan)
    level[known] = scipy.ndimage.median_filter(spo2[known], _SETTLING_S, mode="nearest")
    for first, last in true_runs(~known):
        if last - first <= _LONGEST_HELD_S and first and last < len(level):
            level[first:last] = level[first - 1]
    return level


def _highest_before(level: Floats, span_s: int) -> Floats:
    """`span_s` must be even."""
    highest: Floats = scipy.ndimage.maximum_filter1d(
        np.nan_to_num(level), span_s + 1, origin=span_s // 2, mode="nearest"
    )
    return highest


def _length(after: Floats, low: Bools, baseline: float, fall: float) -> int:
    """Until most of the fall is made good, or until the top from which another fall starts.

    `low` is where the level is a whole fall below the minute before.
    """
    nadir = np.fmin.accumulate(after)
    over = ~(after - nadir < _RECOVERED * (baseline - nadir))
    length = int(over.argmax()) if over.any() else len(after)
    eased = np.flatnonzero(((after - nadir >= fall) | ~low)[:length])
    if len(eased):
        rest = after[eased[0] : length]
        again = np.flatnonzero(_highest_before(rest, _FURTHER_FALL_S) - rest >= fall)
        if len(again):
            return int(eased[0] + again[0] - 1 - rest[: again[0]][::-1][:_FURTHER_FALL_S].argmax())
    return length


def desaturations(spo2: Series, rules: RuleSet) -> Iterator[Finding]:
    """Falls below the highest level of the minute before. They never overlap."""
    points = rules.values["desaturation_fall"]
    fall, level = points - 1e-6, _level(spo2.values)
    low, end = _highest_before(level, _BASELINE_S) - level >= fall, 0
    for at in np.flatnonzero(low).tolist():
        first = max(at - _BASELINE_S, end)
        before = np.nan_to_num(level[first:at])
        if at <= end or before.max() - level[at] < fall:
            continue
        onset, after = first + _start_of_fall(before), slice(at, at + _LONGEST_S)
        end = at + _length(level[after], low[after], before.max(), fall)
        yield Finding(1000 * onset, 1000 * end, DESATURATION, f"SpO2 falls by {points:g} points or more")


def bradycardias(pulse_bpm: Series, rules: RuleSet) -> list[Finding]:
    """A stretch that meets both rules is one event."""
    found: list[Finding] = []
    for name in ("bradycardia", "deep_bradycardia"):
        limit, least_s = rules.values[f"{name}_bpm"], rules.values[f"{name}_s"]
        slow = pulse_bpm.values < limit
        for first, last in true_runs(np.isnan(pulse_bpm.values)) if slow.any() else ():
            if last - first <= _LONGEST_DROPOUT_S and first and last < len(slow):
                slow[first:last] = slow[first - 1] and slow[last]
        for first, last in true_runs(slow):
            new = not any(other.onset_ms < 1000 * last and 1000 * first < other.end_ms for other in found)
            if last - first >= least_s and new:
                found.append(
                    Finding(1000 * first, 1000 * last, BRADYCARDIA, f"pulse under {limit:g} for {least_s:g} s")
                )
    return sorted(found)
