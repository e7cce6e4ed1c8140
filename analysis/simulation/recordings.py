"""Simulated recordings with their true labels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, true_runs
from analysis.channels import ABDOMEN, PPG, RIBCAGE, SPO2
from analysis.errors import InputError
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SIGH, SIX_PATTERNS, UNKNOWN
from analysis.profiles import INFANT, Profile
from analysis.recording import WORKING_RATE_HZ, Recording
from analysis.simulation import scripts
from analysis.simulation.processes import mean_reverting
from analysis.tracks import Track

_SIZES = {PAUSE: 0.0, UNKNOWN: 0.0, MOVEMENT: 0.3, SIGH: 2.8}
_CIRCULATION_S = 5.0
"""From the lungs to the oximeter."""


@dataclass(frozen=True)
class Simulation:
    recording: Recording
    truth: Track


def _breathing(script: scripts.Script, count: int, tempo: float, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Ribcage and abdomen, frequency-modulated. Each pattern holds whole breaths, which start and end at rest."""
    lengths, sizes, lags = [], [], []
    usual_hz = rate_hz = random.uniform(0.7, 0.9) * tempo
    for label, length_s in script:
        rate_hz = usual_hz + 0.7 * (rate_hz - usual_hz) + 0.05 * tempo * random.standard_normal()
        breaths = 1 if label == SIGH else max(round(length_s * rate_hz), 1)
        shares = random.lognormal(0, 0.06, breaths)
        lengths.append(length_s * shares / shares.sum())
        sizes.append(_SIZES.get(label, 1.0) * random.lognormal(0, 0.08, breaths))
        lags.append(np.full(breaths, random.uniform(2.2, 3.1) if label == ASYNCHRONOUS else random.uniform(0, 0.6)))
    edges_s = np.append(0, np.cumsum(np.concatenate(lengths)))
    cycles = np.interp(np.arange(count) / WORKING_RATE_HZ, edges_s, np.arange(len(edges_s)))
    breath = np.minimum(cycles.astype(np.int64), len(edges_s) - 2)
    size, lag, angle = np.concatenate(sizes)[breath], np.concatenate(lags)[breath], 2 * np.pi * cycles
    return size * (np.cos(lag) - np.cos(angle - lag)), size * (1 - np.cos(angle))


def _oximetry(codes: Ints, moving: Floats, tempo: float, random: np.random.Generator) -> tuple[Floats, Floats, Floats]:
    """The heart's phase, the PPG and SpO2. A long pause slows the heart and lowers the saturation."""
    count, paused = len(codes), (codes == SIX_PATTERNS.index(PAUSE)).astype(np.float64)
    lag = tempo / (12 * WORKING_RATE_HZ)
    want = scipy.signal.lfilter([lag], [1, lag - 1], paused) ** 2
    heart_hz = (0.7 + 1.6 * tempo) * (1 + 0.02 * mean_reverting(count, 30, random) - 0.4 * want)
    beat = 2 * np.pi * np.cumsum(heart_hz) / WORKING_RATE_HZ
    ppg = np.sin(beat) + 0.3 * np.sin(2 * beat) + 2 * moving * mean_reverting(count, 0.5, random)
    delay = round(_CIRCULATION_S * WORKING_RATE_HZ)
    return beat, ppg, np.round(98 - 14 * np.append(np.zeros(delay), want)[:count])


def _spoil(belts: Sequence[Floats], codes: Ints, random: np.random.Generator) -> None:
    """Bad signal is loud noise or, less often, belts that stick at one value."""
    for first, last in true_runs(codes == SIX_PATTERNS.index(UNKNOWN)):
        stuck = random.random() < 0.3
        for belt in belts:
            belt[first:last] = belt[first] if stuck else belt[first:last] + 0.6 * random.standard_normal(last - first)


def simulate_script(
    script: Sequence[tuple[str, float]], *, seed: int, profile: Profile = INFANT, noise: float = 0.02
) -> Simulation:
    """From patterns in order, each with its seconds. `noise` is the sensors' deviation, in breath amplitudes."""
    if not script or any(label not in SIX_PATTERNS or not 0 < length_s < np.inf for label, length_s in script):
        raise InputError(f"A script lists patterns with positive lengths. The patterns are {', '.join(SIX_PATTERNS)}.")
    count = round(sum(length_s for _, length_s in script) * WORKING_RATE_HZ)
    return _rendered(list(script), count, profile.tempo, noise, np.random.default_rng(seed))


def _rendered(
    script: scripts.Script, count: int, tempo: float, noise: float, random: np.random.Generator
) -> Simulation:
    edges = np.round(np.cumsum([length_s for _, length_s in script]) * WORKING_RATE_HZ).astype(np.int64)
    patterns = np.array([SIX_PATTERNS.index(label) for label, _ in script], np.int8)
    codes = np.repeat(patterns, np.diff(edges, prepend=0))[:count]
    moving = scipy.ndimage.uniform_filter1d((codes == SIX_PATTERNS.index(MOVEMENT)).astype(np.float64), 15)
    beat, ppg, spo2 = _oximetry(codes, moving, tempo, random)
    belts = _breathing(script, count, tempo, random)
    decay = np.exp(-0.02 * np.minimum(np.arange(count) / WORKING_RATE_HZ, 3600))  # Thesis Eq. 4.6
    for belt in belts:
        belt += 4 * moving * scipy.ndimage.uniform_filter1d(mean_reverting(count, 2 / tempo, random), round(15 / tempo))
        belt += decay + 0.3 * scipy.ndimage.uniform_filter1d(mean_reverting(count, 600, random), 500)
        belt += 0.015 * np.sin(beat) + noise * random.standard_normal(count)
    _spoil(belts, codes, random)
    signals = {RIBCAGE: belts[0], ABDOMEN: belts[1], PPG: ppg, SPO2: spo2}
    return Simulation(
        Recording(signals, WORKING_RATE_HZ), Track.from_samples(codes, SIX_PATTERNS, rate_hz=WORKING_RATE_HZ)
    )


def simulate(
    *, duration_s: float, seed: int, profile: Profile = INFANT, shares: Mapping[str, float] | None = None
) -> Simulation:
    """A night of all six patterns: mostly synchronous breathing, or each pattern for about its share of the time."""
    if not 10 <= duration_s <= 14 * 86400:
        raise InputError(f"A simulated recording lasts from 10 s to 14 days, not {duration_s:g} s.")
    random = np.random.default_rng(seed)
    if shares is None:
        script = scripts.night(duration_s, profile.tempo, random)
    else:
        script = scripts.with_shares(shares, duration_s, profile.tempo, random)
    return _rendered(script, round(duration_s * WORKING_RATE_HZ), profile.tempo, 0.02, random)
