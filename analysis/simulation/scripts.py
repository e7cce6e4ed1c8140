"""Which pattern a simulated infant shows, and for how long."""

from collections.abc import Mapping

import numpy as np

from analysis.errors import InputError
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SIGH, SYNCHRONOUS, UNKNOWN

Script = list[tuple[str, float]]
"""Patterns in order, each with its length in seconds."""

MCGILL_SHARES = {PAUSE: 0.057, ASYNCHRONOUS: 0.18, MOVEMENT: 0.202, SYNCHRONOUS: 0.376, SIGH: 0.022, UNKNOWN: 0.163}
"""Of time, in McGill's post-operative infants (McCRIBS)."""
_MEAN_S = {PAUSE: 6.0, MOVEMENT: 16.0, ASYNCHRONOUS: 18.0, SIGH: 1.8, UNKNOWN: 10.0, SYNCHRONOUS: 18.0}
_INTERRUPTIONS = {PAUSE: 0.25, MOVEMENT: 0.25, ASYNCHRONOUS: 0.2, SIGH: 0.2, UNKNOWN: 0.1}
_APNEA_CHANCE = 0.12
_PAUSE_AFTER_SIGH_CHANCE = 0.25


def _length_s(label: str, random: np.random.Generator) -> float:
    spread = 0.15 if label == SIGH else 0.4
    return _MEAN_S[label] * random.uniform(1 - spread, 1 + spread)


def night(duration_s: float, tempo: float, random: np.random.Generator) -> Script:
    """Synchronous breathing, interrupted by other patterns. Some pauses are long, and some follow a sigh."""
    script: Script = []
    total_s = 0.0
    while total_s < duration_s:
        label = str(random.choice(list(_INTERRUPTIONS), p=list(_INTERRUPTIONS.values())))
        turn = [(SYNCHRONOUS, random.uniform(6, 30) / tempo), (label, _length_s(label, random) / tempo)]
        if label == PAUSE and random.random() < _APNEA_CHANCE:
            turn[1] = PAUSE, random.uniform(15, 30)
        if label == SIGH and random.random() < _PAUSE_AFTER_SIGH_CHANCE:
            turn.append((PAUSE, _length_s(PAUSE, random) / tempo))
        script += turn
        total_s += sum(length_s for _, length_s in turn)
    return script


def with_shares(shares: Mapping[str, float], duration_s: float, tempo: float, random: np.random.Generator) -> Script:
    """Any pattern may follow any other, so often that each takes about its share of the time."""
    if set(shares) - set(_MEAN_S) or min(shares.values(), default=-1) < 0 or not 0 < sum(shares.values()) < np.inf:
        raise InputError(f"Shares must be numbers of 0 or more for some of: {', '.join(_MEAN_S)}.")
    chances = np.array([share / _MEAN_S[label] for label, share in shares.items()])
    script: Script = []
    total_s = 0.0
    while total_s < duration_s:
        label = str(random.choice(list(shares), p=chances / chances.sum()))
        script.append((label, _length_s(label, random) / tempo))
        total_s += script[-1][1]
    return script
