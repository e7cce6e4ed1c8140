"""Brings a channel to the working rate, once, and never across a gap."""

from fractions import Fraction

import numpy as np
import scipy

from analysis.arrays import Floats, true_runs
from analysis.formats.source import Block
from analysis.quality import long_runs, rails_of
from analysis.recording import WORKING_RATE_HZ

LONGEST_BRIDGED_S = 0.1
"""A hole this short, such as an empty cell, is a small part of one breath. Anything longer stays a gap."""
_SAMPLES_AT_ONCE = 1 << 20


def bridge(samples: Floats, rate_hz: float) -> tuple[Floats, float]:
    """The samples with their shortest holes filled by straight lines, and the seconds so filled."""
    missing = ~np.isfinite(samples)
    if not missing.any():
        return samples, 0.0
    firsts, lasts = long_runs(missing, 1)
    short = (lasts - firsts <= LONGEST_BRIDGED_S * rate_hz) & (firsts > 0) & (lasts < len(samples))
    if not short.any():
        return samples, 0.0
    holes = np.flatnonzero(missing)[np.repeat(short, lasts - firsts)]
    banks = np.unique(np.concatenate([firsts[short] - 1, lasts[short]]))
    filled = samples.copy()
    filled[holes] = np.interp(holes, banks, samples[banks])
    return filled, len(holes) / rate_hz


def _held(samples: Floats, rate_hz: float, count: int) -> Floats:
    if rate_hz == WORKING_RATE_HZ and count == len(samples):
        return samples
    index = (np.arange(count) * (rate_hz / WORKING_RATE_HZ) + 1e-9).astype(np.int64)
    return samples[np.minimum(index, len(samples) - 1)]


def _polyphase(samples: Floats, up: int, down: int) -> Floats:
    """`resample_poly` in overlapping pieces, so that a long channel is never copied whole."""
    margin = down * (10 * max(up, down) // (up * down) + 2)
    step, level = down * max(1, _SAMPLES_AT_ONCE // down), samples.mean()
    result = np.empty(-(-len(samples) * up // down))
    for at in range(0, len(samples), step):
        first = max(0, at - margin)
        piece = scipy.signal.resample_poly(samples[first : at + step + margin] - level, up, down, padtype="edge")
        result[at * up // down : (at + step) * up // down] = piece[(at - first) * up // down :][: step * up // down]
    result += level
    return result


def _filtered(samples: Floats, rate_hz: float, count: int) -> Floats:
    ratio = Fraction(WORKING_RATE_HZ / rate_hz).limit_denominator(max(1000, int(rate_hz)) if rate_hz > 1 else 10)
    result = _polyphase(samples, ratio.numerator, ratio.denominator)
    reached_hz = rate_hz * ratio.numerator / ratio.denominator
    if len(result) < count or abs(reached_hz / WORKING_RATE_HZ - 1) * count > 0.1:
        # The nearest small ratio would drift over a long recording.
        result = np.interp(np.arange(count) * (reached_hz / WORKING_RATE_HZ), np.arange(len(result)), result)
    result = result[:count]

    # A stuck or a clipped sensor must stay exactly constant, which the filter's ripple would hide.
    stays = [long_runs(samples[1:] == samples[:-1], max(rate_hz, 2))]
    for rail, (firsts, lasts) in rails_of(samples, rate_hz).items():
        stays.append((firsts, lasts))
        (np.minimum if rail == samples.max() else np.maximum)(result, rail, out=result)
    for firsts, lasts in stays:
        for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
            result[round(first * WORKING_RATE_HZ / rate_hz) : round(last * WORKING_RATE_HZ / rate_hz)] = samples[first]
    return result


def on_working_timeline(blocks: list[Block], *, rate_hz: float, stepwise: bool) -> tuple[Floats, float]:
    """The blocks at their own times, with NaN between, and the seconds that were bridged.

    A `stepwise` channel, such as SpO2, holds each value.
    """
    end_s = max(block.start_s + len(block.samples) / (block.rate_hz or rate_hz) for block in blocks)
    timeline, bridged_s = np.full(round(end_s * WORKING_RATE_HZ), np.nan), 0.0
    for block in blocks:
        rate = block.rate_hz or rate_hz
        samples, filled_s = bridge(block.samples, rate)
        bridged_s += filled_s
        for first, last in true_runs(np.isfinite(samples)):
            start, end = (round((block.start_s + index / rate) * WORKING_RATE_HZ) for index in (first, last))
            if end > start:
                convert = _held if stepwise or rate == WORKING_RATE_HZ or last - first < 2 else _filtered
                timeline[start:end] = convert(samples[first:last], rate, end - start)
    whole, filled_s = bridge(timeline, WORKING_RATE_HZ)
    return whole, bridged_s + filled_s
