"""Cuts tracks and series down to what can be drawn."""

import numpy as np

from analysis.series import Series
from analysis.tracks import Track

MOST_SEGMENTS = 1500
_MOST_POINTS = 6000


def thinned(track: Track) -> Track:
    """The track itself, or its labels at evenly spaced moments if it has more segments than a page has pixels."""
    if len(track) <= MOST_SEGMENTS:
        return track
    edges = np.linspace(track.onsets_ms[0], track.ends_ms[-1], MOST_SEGMENTS + 1).astype(np.int64)
    return Track.from_edges(edges, track.codes_at((edges[:-1] + edges[1:]) // 2), track.labels)


def thinned_series(series: Series) -> Series:
    """The series itself, or evenly spaced values of it if it has more than can be drawn."""
    every = len(series) // _MOST_POINTS + 1
    return Series(series.times_ms[::every], series.values[::every])
