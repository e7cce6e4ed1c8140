"""Recordings and comparisons for tests of the methods."""

from functools import cache

import numpy as np

from analysis.features.shared import Features
from analysis.recording import Recording
from analysis.simulation.recordings import simulate
from analysis.simulation.scripts import MCGILL_SHARES


@cache
def mixed(duration_s=900, seed=1):
    """A simulation with McGill's shares of the patterns, and its features."""
    simulation = simulate(duration_s=duration_s, seed=seed, shares=MCGILL_SHARES)
    return simulation, Features(simulation.recording)


def changed(recording, **signals):
    return Recording({**recording.signals, **signals}, recording.rate_hz)


def labels_at(track, times_ms):
    return np.array([*track.labels, ""])[track.codes_at(np.asarray(times_ms))]


def share_alike(first, second):
    times_ms = np.arange(0, first.ends_ms[-1], 20)
    return np.mean(labels_at(first, times_ms) == labels_at(second, times_ms))


def share_of(label, track, start_s, end_s):
    return np.mean(labels_at(track, np.arange(start_s * 1000, end_s * 1000, 20)) == label)
