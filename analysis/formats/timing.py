"""Works out a sampling rate, and the gaps, from a column of times that may be rounded or uneven."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats, run_starts
from analysis.errors import InputError

_PLAUSIBLE_HZ = (1.99, 2001.0)


@dataclass(frozen=True, eq=False)
class Timing:
    rate_hz: float
    stretches: list[tuple[float, int, int]]
    """For each unbroken stretch: when it starts, its first row, and the row after its last."""
    uneven_s: Floats | None
    """Each row's time, if no one rate fits them."""

    def spans(self) -> list[tuple[float, float]]:
        if self.uneven_s is not None:
            return [(start, float(self.uneven_s[last - 1]) + 1 / self.rate_hz) for start, _, last in self.stretches]
        return [(start_s, start_s + (last - first) / self.rate_hz) for start_s, first, last in self.stretches]


def _tidy_rate(rate_hz: float, *, tolerance: float) -> float:
    """A whole number of hertz or of milliseconds, if the times cannot tell the rate from it."""
    for tidy_hz in (round(rate_hz), 1000 / max(round(1000 / rate_hz), 1)):
        if abs(tidy_hz / rate_hz - 1) <= tolerance:
            return float(tidy_hz)
    return float(f"{rate_hz:.9g}")


def with_holes_filled(times: Floats) -> Floats:
    """Fills in the odd missing time, where the times around it leave no doubt. Otherwise it stays missing."""
    known = np.flatnonzero(np.abs(times) < 1e20)
    if not 0.9 * len(times) <= len(known) < len(times):
        return times
    skips = np.diff(known)
    steps = np.diff(times[known]) / skips
    step = float(np.median(steps))
    if (np.abs(steps - step)[skips > 1] > step / 4).any():
        return times
    rows = np.arange(len(times))
    return np.asarray(np.interp(rows, known, times[known] - step * known) + step * rows)


def timing_of(times_s: Floats) -> Timing:
    """Rows may share a time, as they do when it is printed more coarsely than it is sampled."""
    if not np.isfinite(times_s).all() or np.abs(times_s).max() > 1e20:
        row = int(np.flatnonzero(~(np.abs(times_s) <= 1e20))[0]) + 1
        raise InputError(f"Data row {row} has no usable time. Fill it in, or remove the row.")
    times_s = times_s - times_s[0]
    ticks = run_starts(times_s)
    steps = np.diff(times_s[ticks])
    if len(steps) == 0 or times_s.max() < 1e-12:
        raise InputError("The recording is too short: its time never advances.")
    if (steps < 0).any():
        row = int(ticks[np.flatnonzero(steps < 0)[0] + 1]) + 1
        raise InputError(f"The time does not increase at data row {row}. Sort the rows by time, or split the file.")
    tick_s = float(np.quantile(steps, 0.95 if len(steps) > 100 else 0.5, method="lower"))
    even = steps < 1.75 * tick_s
    edges = [0, *ticks[1:][~even].tolist(), len(times_s)]
    counted = even.copy()
    if (coarse := len(ticks) < 0.9 * len(times_s)) and (inner := even & np.append(False, even[:-1])).any():
        counted = inner  # A stretch may begin part of the way through its first tick.
    span_s = float(steps[counted].sum())
    rate_hz = int(np.diff(ticks)[counted].sum()) / span_s
    rate_hz = _tidy_rate(rate_hz, tolerance=min(max(1, len(edges) ** 0.5 / 2) / rate_hz / span_s, 0.01))

    stretches, worst_s = [], 0.0
    for first, last in pairwise(edges):
        start_s = float(times_s[first])
        if coarse and (later := int(np.searchsorted(times_s[first:last], start_s, "right"))) < last - first:
            start_s = max(start_s, float(times_s[first + later]) - later / rate_hz)
        stretches.append((start_s, first, last))
        worst_s = max(worst_s, np.abs(times_s[first:last] - start_s - np.arange(last - first) / rate_hz).max())
    if worst_s <= max(0.1, 2 * tick_s):
        return Timing(rate_hz, [(start - stretches[0][0], first, last) for start, first, last in stretches], None)
    spread_s = np.interp(np.arange(len(times_s)), ticks, times_s[ticks]) if coarse else times_s
    return Timing(rate_hz, stretches, spread_s)


def rate_per_unit(times: Floats) -> float:
    """Rows for each unit of a column of times, whatever that unit is."""
    steps = np.diff(np.clip(times[:10_000], -1e20, 1e20))
    step = float(np.median(steps[steps > 1e-12])) if (steps > 1e-12).any() else 1.0
    return timing_of(times / (100 * step)).rate_hz / (100 * step)


def likely_unit_s(rows_per_unit: float) -> float | None:
    """Seconds or milliseconds, if just one of them gives a rate at which breathing is recorded.

    Steps of 1 or 2 decide nothing: they may count samples, seconds or milliseconds.
    """
    if _PLAUSIBLE_HZ[0] <= rows_per_unit <= _PLAUSIBLE_HZ[1]:
        return 1.0
    return 1e-3 if _PLAUSIBLE_HZ[0] <= rows_per_unit * 1000 < 499 else None
