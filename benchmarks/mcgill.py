"""The three figures of agreement with McGill's labels. Tests and the accuracy benchmark share them."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.labels import FOUR_STATES
from analysis.tracks import Track

_SAMPLE_MS = 20


class Kappas(NamedTuple):
    four_states: float
    """On the time that the experts gave one of the four."""
    six_patterns: float
    by_segment: float
    """Six patterns, with each labelled segment weighing the same."""


def _fleiss(first: NDArray[np.str_], second: NDArray[np.str_], weights: Floats) -> float:
    shares = [np.average((first == label) / 2 + (second == label) / 2, weights=weights) for label in {*first, *second}]
    chance = np.square(shares).sum()
    return float((np.average(first == second, weights=weights) - chance) / (1 - chance))


def kappas(track: Track, reference_data: Path) -> Kappas:
    """Fleiss' kappa, sample by sample."""
    with (reference_data / "mcgill/infant-labels.csv").open() as file:
        rows = [(float(row["onset"]), float(row["duration"]), row["label"]) for row in csv.DictReader(file)]
    times = [round(1000 * onset) + np.arange(0, round(1000 * length), _SAMPLE_MS) for onset, length, _ in rows]
    counts = np.array([len(part) for part in times])
    experts = np.repeat([label for *_, label in rows], counts)
    method = np.array(track.labels)[track.codes_at(np.concatenate(times))]
    return Kappas(
        _fleiss(experts, method, np.isin(experts, FOUR_STATES).astype(np.float64)),
        _fleiss(experts, method, np.ones(len(experts))),
        _fleiss(experts, method, np.repeat(1 / counts, counts)),
    )
