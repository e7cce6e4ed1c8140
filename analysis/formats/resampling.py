"""Brings a channel to the working rate, once, and never across a gap."""

from fractions import Fraction

import numpy as np
from scipy import signal

from analysis.arrays import Floats, true_runs
from analysis.formats.source import Block
from analysis.recording import WORKING_RATE_HZ


def _held(samples: Floats, rate_hz: float, count: int) -> Floats:
    index = (np.arange(count) * (rate_hz / WORKING_RATE_HZ) + 1e-9).astype(np.int64)
    return samples[np.minimum(index, len(samples) - 1)]


def _filtered(samples: Floats, rate_hz: float, count: int) -> Floats:
    ratio = Fraction(WORKING_RATE_HZ / rate_hz).limit_denominator(max(1000, int(rate_hz)))
    level = samples.mean()
    result: Floats = signal.resample_poly(samples - level, ratio.numerator, ratio.denominator, padtype="edge") + level
    reached_hz = rate_hz * ratio.numerator / ratio.denominator
    if len(result) < count or abs(reached_hz / WORKING_RATE_HZ - 1) * count > 0.1:
        # The nearest small ratio would drift over a long recording.
        result = np.interp(np.arange(count) * (reached_hz / WORKING_RATE_HZ), np.arange(len(result)), result)
    result = result[:count]
    # A stuck sensor must stay exactly constant, which the filter's ripple would hide.
    for first, last in true_runs(np.diff(samples) == 0):
        if last - first >= rate_hz:
            result[round(first * WORKING_RATE_HZ / rate_hz) : round(last * WORKING_RATE_HZ / rate_hz)] = samples[first]
    return result


def on_working_timeline(blocks: list[Block], *, rate_hz: float, stepwise: bool) -> Floats:
    """The blocks at their own times, with NaN between. A `stepwise` channel, such as SpO2, holds each value."""
    end_s = max(block.start_s + len(block.samples) / rate_hz for block in blocks)
    timeline = np.full(round(end_s * WORKING_RATE_HZ), np.nan)
    for block in blocks:
        for first, last in true_runs(np.isfinite(block.samples)):
            start, end = (round((block.start_s + index / rate_hz) * WORKING_RATE_HZ) for index in (first, last))
            if end > start:
                convert = _held if stepwise or rate_hz == WORKING_RATE_HZ or last - first < 2 else _filtered
                timeline[start:end] = convert(block.samples[first:last], rate_hz, end - start)
    return timeline
