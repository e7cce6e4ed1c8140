"""Desaturations and bradycardias, from series with a value for each second."""

from collections.abc import Iterator

import numpy as np
import scipy

from analysis.arrays import Floats, true_runs
from analysis.events.event import BRADYCARDIA, DESATURATION, Finding
from analysis.events.rules import RuleSet
from analysis.series import Series

_BASELINE_S = 60
_SETTLING_S = 5
_PLATEAU_S = 8
_LONGEST_S = 300
_RECOVERED = 2 / 3
"""Of the fall."""
_LONGEST_DROPOUT_S = 3
"""A pulse that slows abruptly is irregular for a few beats, and so has no trusted rate."""


def _start_of_fall(before: Floats) -> int:
    """Back from the end, for as long as a higher reading lies close before. A slow drift is not part of the fall."""
    at = len(before) - 1
    while len(higher := np.flatnonzero(before[(first := max(at - _PLATEAU_S, 0)) : at] > before[at] + 0.2)):
        at = first + int(higher[-1])
    return at + 1


def desaturations(spo2: Series, rules: RuleSet) -> Iterator[Finding]:
    """Falls below the highest level of the minute before. Each lasts until most of it is made good."""
    fall = rules.values["desaturation_fall"]
    known = np.isfinite(spo2.values)
    level = np.where(known, scipy.ndimage.median_filter(np.nan_to_num(spo2.values), _SETTLING_S, mode="nearest"), 0)
    recent = scipy.ndimage.maximum_filter1d(level, _BASELINE_S + 1, origin=_BASELINE_S // 2, mode="nearest")
    level[level == 0] = np.nan
    end = 0
    for at in np.flatnonzero(recent - level >= fall - 1e-6).tolist():
        first = max(at - _BASELINE_S, end)
        before = np.nan_to_num(level[first:at])
        if at <= end or before.max() - level[at] < fall - 1e-6:
            continue
        baseline, after = before.max(), level[at : at + _LONGEST_S]
        onset = first + _start_of_fall(before)
        nadir = np.fmin.accumulate(after)
        over = ~(after - nadir < _RECOVERED * (baseline - nadir))
        end = at + (int(over.argmax()) if over.any() else len(after))
        yield Finding(1000 * onset, 1000 * end, DESATURATION, f"SpO2 falls by {fall:g} points or more")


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
