"""The two simulated signals of thesis section 4.3."""

import numpy as np

from analysis.arrays import Floats
from analysis.channels import ABDOMEN, RIBCAGE
from analysis.labels import BREATHING, MOVEMENT
from analysis.recording import WORKING_RATE_HZ, Recording
from analysis.simulation.processes import mean_reverting
from analysis.simulation.recordings import Simulation
from analysis.tracks import Track

STEP_ENDS_S = (8, 14, 20, 26, 32, 38, 44, 50, 56, 62, 68, 76, 80)
STEP_FREQUENCIES_HZ = (0.1, 0.7, 1.75, 1.15, 0.3, 0.85, 1.0, 0.55, 1.3, 1.45, 1.6, 0.4, 1.9)
"""Eq. 4.6d."""


def _below(signal: Floats, decibels: float) -> float:
    """The deviation of a noise that is so much weaker than the signal."""
    return float(np.sqrt(np.mean(signal**2) / 10 ** (decibels / 10)))


def frequency_steps(*, seed: int, phase: float = 0.0) -> Recording:
    """Fig. 4-4: Eq. 4.6 to 4.8, at a signal-to-noise ratio of 22.5 dB."""
    random = np.random.default_rng(seed)
    time_s = np.arange(round(STEP_ENDS_S[-1] * WORKING_RATE_HZ)) / WORKING_RATE_HZ
    angle = 2 * np.pi * np.array(STEP_FREQUENCIES_HZ)[np.searchsorted(STEP_ENDS_S, time_s)] * time_s
    trend = np.exp(-0.02 * time_s)
    clean = {RIBCAGE: np.cos(angle) + trend, ABDOMEN: 2 * np.cos(angle + phase) + trend}
    noisy = {role: x + _below(x, 22.5) * random.standard_normal(len(x)) for role, x in clean.items()}
    return Recording(noisy, WORKING_RATE_HZ)


def breathing_and_movement(*, seed: int) -> Simulation:
    """Fig. 4-5: 15 s each of breathing at 0.7 Hz, movement, breathing at 0.5 Hz and movement (section 4.4.2)."""
    random = np.random.default_rng(seed)
    time_s = np.arange(round(15 * WORKING_RATE_HZ)) / WORKING_RATE_HZ
    parts = []
    for frequency_hz in (0.7, 0.5):
        for size, decibels, movement_share in ((1.0, 17.72, 1 / 4), (0.1, -26.29, 6 / 7)):
            breaths = size * np.cos(2 * np.pi * frequency_hz * time_s)
            movement, sensor = mean_reverting(len(time_s), 2.0, random), random.standard_normal(len(time_s))
            noise = movement_share * movement + (1 - movement_share) * sensor
            parts.append(breaths + noise * _below(breaths, decibels) / _below(noise, 0))
    truth = Track.of((15_000 * number, 15_000, (BREATHING, MOVEMENT)[number % 2]) for number in range(4))
    return Simulation(Recording({ABDOMEN: np.concatenate(parts)}, WORKING_RATE_HZ), truth)
