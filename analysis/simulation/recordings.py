"""Simulated infant recordings with their true labels."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, signal

from analysis import channels
from analysis.arrays import Floats, Ints
from analysis.errors import InputError
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SIGH, SIX_PATTERNS, SYNCHRONOUS, UNKNOWN
from analysis.recording import WORKING_RATE_HZ, Recording
from analysis.tracks import Track

_CHANCE_AND_MEAN_S = {
    PAUSE: (0.25, 6.0),
    MOVEMENT: (0.25, 16.0),
    ASYNCHRONOUS: (0.2, 18.0),
    SIGH: (0.2, 1.6),
    UNKNOWN: (0.1, 10.0),
}


@dataclass(frozen=True)
class Simulation:
    recording: Recording
    truth: Track


def _patterns(count: int, random: np.random.Generator) -> Ints:
    """Synchronous breathing, interrupted by each of the other patterns in turn at random."""
    codes = np.full(count, SIX_PATTERNS.index(SYNCHRONOUS))
    chances = [chance for chance, _ in _CHANCE_AND_MEAN_S.values()]
    at = 0
    while at < count:
        at += round(random.uniform(6, 30) * WORKING_RATE_HZ)
        label = str(random.choice(list(_CHANCE_AND_MEAN_S), p=chances))
        length = round(_CHANCE_AND_MEAN_S[label][1] * random.uniform(0.6, 1.4) * WORKING_RATE_HZ)
        codes[at : at + length] = SIX_PATTERNS.index(label)
        at += length
    return codes


def _wander(count: int, time_s: float, random: np.random.Generator) -> Floats:
    """A mean-reverting process of unit variance that forgets its past in `time_s`."""
    keep = np.exp(-1 / (time_s * WORKING_RATE_HZ))
    process: Floats = signal.lfilter([np.sqrt(1 - keep**2)], [1, -keep], random.standard_normal(count))
    return process


def simulate(*, duration_s: float, seed: int) -> Simulation:
    if not 10 <= duration_s <= 14 * 86400:
        raise InputError(f"A simulated recording lasts from 10 s to 14 days, not {duration_s:g} s.")
    random = np.random.default_rng(seed)
    count = round(duration_s * WORKING_RATE_HZ)
    codes = _patterns(count, random)

    def during(label: str) -> Floats:
        share: Floats = ndimage.uniform_filter1d((codes == SIX_PATTERNS.index(label)).astype(float), 15)
        return share

    angle = 2 * np.pi * np.cumsum(0.8 + 0.08 * _wander(count, 20, random)) / WORKING_RATE_HZ
    size = (1 + 0.1 * _wander(count, 10, random)) * (1 - during(PAUSE) - during(UNKNOWN) + 1.8 * during(SIGH))
    signals = {}
    for role, lag in ((channels.RIBCAGE, 0.3 + 2.4 * during(ASYNCHRONOUS)), (channels.ABDOMEN, 0.0)):
        movement = 4 * during(MOVEMENT) * ndimage.gaussian_filter1d(_wander(count, 2, random), 8)
        noise = (0.02 + 0.4 * during(UNKNOWN)) * random.standard_normal(count)
        signals[role] = size * np.sin(angle - lag) + movement + noise
    beat = 2 * np.pi * np.cumsum(2.3 + 0.05 * _wander(count, 30, random)) / WORKING_RATE_HZ
    signals[channels.PPG] = np.sin(beat) + 0.3 * np.sin(2 * beat) + during(MOVEMENT) * _wander(count, 0.5, random)
    signals[channels.SPO2] = np.round(98 - 8 * signal.lfilter([0.002], [1, -0.998], during(PAUSE)))
    truth = Track.from_samples(codes, SIX_PATTERNS, rate_hz=WORKING_RATE_HZ)
    return Simulation(Recording(signals, WORKING_RATE_HZ), truth)
