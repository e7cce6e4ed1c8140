"""Lays epochs from many recordings end to end, so that a whole round can be treated as one recording."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Ints
from analysis.tracks import Track


def excerpts(track: Track, *, starts_ms: Ints, ends_ms: Ints, moved_to_ms: Ints) -> Track:
    """The parts of a track without overlaps between each start and end, each moved to begin at `moved_to_ms`."""
    first = np.searchsorted(track.ends_ms, starts_ms, side="right")
    counts = np.searchsorted(track.onsets_ms, ends_ms) - first
    part = np.repeat(np.arange(len(counts)), counts)
    index = first[part] + np.arange(counts.sum()) - (np.cumsum(counts) - counts)[part]
    shift = (moved_to_ms - starts_ms)[part]
    onsets, ends = np.maximum(track.onsets_ms[index], starts_ms[part]), np.minimum(track.ends_ms[index], ends_ms[part])
    return combine([Track(onsets + shift, ends + shift, track.codes[index], track.labels)])


def combine(tracks: Sequence[Track]) -> Track:
    """All the tracks' segments in one track."""
    if not tracks:
        return Track.of([])
    labels = tuple(dict.fromkeys(label for track in tracks for label in track.labels))
    onsets, ends = np.concatenate([t.onsets_ms for t in tracks]), np.concatenate([t.ends_ms for t in tracks])
    codes = np.concatenate([np.array([labels.index(name) for name in t.labels], np.int64)[t.codes] for t in tracks])
    order = np.argsort(onsets, kind="stable")
    return Track(onsets[order], ends[order], codes[order], labels)
