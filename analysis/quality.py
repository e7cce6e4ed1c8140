"""What can be said of a recording's signals before any method runs: flat, clipped and missing time, and polarity."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.channels import ABDOMEN, RIBCAGE, SPO2
from analysis.recording import Recording

FLAT_AFTER_S = 2.0
CLIPPED_AFTER_S = 0.1
_FEWEST_CLIPS = 3
_POLARITY_WINDOW_S = 10
_POLARITY_RATE_HZ = 5
_CLEAR_CORRELATION = 0.6
_OPPOSED_SHARE = 0.8


@dataclass(frozen=True)
class ChannelQuality:
    flat_s: float
    """One value for 2 s or more. SpO2 is often steady, so for it this is the time at zero, when the probe is off."""
    clipped_s: float
    """Repeatedly held at the channel's highest or lowest value, for less long than counts as flat."""
    missing_s: float


@dataclass(frozen=True)
class Quality:
    channels: dict[str, ChannelQuality]
    reversed_polarity_suspected: bool


def long_runs(mask: Bools, shortest: float) -> tuple[Ints, Ints]:
    """The starts and ends of the true runs of at least that many samples."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    keep = edges[1::2] - edges[::2] >= shortest
    return edges[::2][keep], edges[1::2][keep]


def rails_of(samples: Floats, rate_hz: float) -> dict[float, tuple[Ints, Ints]]:
    """The extreme values at which the signal is held again and again, with the runs for which it is."""
    rails = {}
    for extreme in {float(np.fmin.reduce(samples)), float(np.fmax.reduce(samples))}:
        firsts, lasts = long_runs(samples == extreme, max(3, CLIPPED_AFTER_S * rate_hz))
        if len(firsts) >= _FEWEST_CLIPS:
            rails[extreme] = firsts, lasts
    return rails


def _channel_quality(role: str, samples: Floats, rate_hz: float) -> ChannelQuality:
    missing_s = int(np.isnan(samples).sum()) / rate_hz
    if role == SPO2:
        return ChannelQuality(int((samples <= 0).sum()) / rate_hz, 0.0, missing_s)
    firsts, lasts = long_runs(samples[1:] == samples[:-1], FLAT_AFTER_S * rate_hz - 1)
    held = [ends - starts for starts, ends in rails_of(samples, rate_hz).values()]
    clipped = sum(int(lengths[lengths < FLAT_AFTER_S * rate_hz].sum()) for lengths in held)
    return ChannelQuality(int((lasts - firsts + 1).sum()) / rate_hz, clipped / rate_hz, missing_s)


def polarity_looks_reversed(recording: Recording) -> bool:
    """Whether the belts move against each other in nearly all of the time in which they clearly move together."""
    if recording.belts != (RIBCAGE, ABDOMEN):
        return False
    group = max(1, round(recording.rate_hz / _POLARITY_RATE_HZ))
    size = group * _POLARITY_RATE_HZ * _POLARITY_WINDOW_S
    slopes = []
    for role in recording.belts:
        samples = recording.signals[role][: len(recording) // size * size]
        steps = np.diff(samples.reshape(-1, size // group, group).mean(axis=2, dtype=np.float64))
        slopes.append(steps - steps.mean(axis=1, keepdims=True))
    with np.errstate(invalid="ignore", divide="ignore"):
        correlations = (slopes[0] * slopes[1]).sum(axis=1) / np.prod(np.linalg.norm(slopes, axis=2), axis=0)
    clear = correlations[np.abs(correlations) > _CLEAR_CORRELATION]
    return bool(len(clear) >= max(3, np.isfinite(correlations).sum() / 5) and np.mean(clear < 0) >= _OPPOSED_SHARE)


def quality_of(recording: Recording) -> Quality:
    channels = {role: _channel_quality(role, samples, recording.rate_hz) for role, samples in recording.signals.items()}
    return Quality(channels, polarity_looks_reversed(recording))
