"""The pulse rate, from the pulse waveform (PPG)."""

import numpy as np
import scipy

from analysis.arrays import Floats, true_runs
from analysis.features.clock import Clock, Filter
from analysis.features.grid import block_means
from analysis.series import Series

_BAND = Filter(0.6, 5.0, 2)
_SHORTEST_BEAT_S = 0.24
_LONGEST_BEAT_S = 3.0
_ALIKE = 1.25
_STEADY_BEATS = 5
"""Noise and movement seldom give so many like intervals in a row."""
_SLOW_BEATS = 3
_WOBBLE = 1.1
"""Breathing and the timing of the upstroke change a beat's length by less."""
_LIKE_SLOPE = 1.5
"""A steeper upstroke is movement, and hides the true beats beside it."""
_LONGEST_SWING_BEATS = 12
_PIECE_S = 3600
_OVERLAP_S = 20


def _beats(samples: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """The steepest moment of each upstroke, and its slope. The wave after the dicrotic notch is under half as steep."""
    step = max(int(rate_hz / 25), 1)
    clock = Clock(rate_hz / step)
    level = samples[: len(samples) // step * step].astype(np.float64) - samples[0]
    slope = np.diff(clock.filtered(block_means(level, step), _BAND))
    # A probe that is off leaves only the filter's ringing, which would be a very regular pulse.
    moving = clock.highest(np.abs(np.diff(level[::step])), 0.4) > 0
    least = np.where(moving, 0.55 * clock.highest(slope, 2.0), np.inf)
    at, _ = scipy.signal.find_peaks(slope, height=least, distance=_SHORTEST_BEAT_S * clock.rate_hz)
    before, peak, after = slope[at - 1], slope[at], slope[at + 1]
    bend = before - 2 * peak + after
    times: Floats = (at + np.divide(before - after, 2 * bend, out=np.zeros_like(bend), where=bend < 0)) / clock.rate_hz
    return times, peak


def _is_one_swing(lengths: Floats) -> bool:
    """Whether beats lengthen and then shorten, as a slowing heart's do. A missed beat makes one long one alone."""
    top = int(lengths.argmax())
    orderly = all((side[1:] * _WOBBLE > side[:-1]).all() for side in (lengths[: top + 1], lengths[top:][::-1]))
    slow = int((lengths > _ALIKE * max(lengths[0], lengths[-1])).sum())
    return orderly and lengths[top] < _LONGEST_BEAT_S and (slow == 0 or slow >= _SLOW_BEATS)


def _rates_bpm(beats_s: Floats, slopes: Floats, times_s: Floats) -> Floats:
    """The mean rate of the three beats around each time, within a run of beats of like length.

    Where the heart slows or recovers abruptly between two such runs, it is their median rate, which keeps the edge.
    """
    if len(beats_s) < 5:
        return np.full(len(times_s), np.nan)
    lengths = np.diff(beats_s)
    alike = (lengths[1:] < _ALIKE * lengths[:-1]) & (lengths[:-1] < _ALIKE * lengths[1:])
    in_rhythm = scipy.ndimage.binary_opening(alike, np.ones(_STEADY_BEATS - 1))
    trusted = in_rhythm[:-1] & in_rhythm[1:] & (lengths[1:-1] < _LONGEST_BEAT_S)
    rates = np.where(trusted, 180 / (beats_s[3:] - beats_s[:-3]), np.nan)
    for first, last in true_runs(~trusted):
        between, steepness = lengths[first : last + 2], slopes[first : last + 3]
        short = first and last < len(trusted) and last - first <= _LONGEST_SWING_BEATS
        if short and steepness.max() < _LIKE_SLOPE * steepness.min() and _is_one_swing(between):
            rates[first:last] = 60 / scipy.ndimage.median_filter(between, 3)[1:-1]
    return np.pad(rates, 2, constant_values=np.nan)[np.searchsorted(beats_s, times_s)]


def pulse_rate(ppg: Floats, rate_hz: float) -> Series:
    """A value for each second of the recording; NaN where the waveform shows no regular pulse."""
    rates = np.full(int(np.ceil(len(ppg) / rate_hz)), np.nan)
    for first, last in true_runs(np.isfinite(ppg)):
        for second in range(int(np.ceil(first / rate_hz)), int(last / rate_hz) - 2, _PIECE_S):
            seconds = np.arange(second, min(second + _PIECE_S, int(last / rate_hz)))
            start = max(first, round((second - _OVERLAP_S) * rate_hz))
            end = min(last, round((second + _PIECE_S + _OVERLAP_S) * rate_hz))
            beats_s, slopes = _beats(ppg[start:end], rate_hz)
            rates[seconds] = _rates_bpm(beats_s + start / rate_hz, slopes, seconds + 0.5)
    return Series(np.arange(len(rates)) * 1000 + 500, rates)
