"""Cuts a track down to what can be drawn."""

import numpy as np

from analysis.tracks import Track

MOST_SEGMENTS = 1500


def thinned(track: Track) -> Track:
    """The track itself, or its labels at evenly spaced moments if it has more segments than a page has pixels."""
    if len(track) <= MOST_SEGMENTS:
        return track
    edges = np.linspace(track.onsets_ms[0], track.ends_ms[-1], MOST_SEGMENTS + 1).astype(np.int64)
    return Track.from_edges(edges, track.codes_at((edges[:-1] + edges[1:]) // 2), track.labels)
