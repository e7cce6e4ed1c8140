"""Simulated scorers, who err by whole segments as people do."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.tracks import Track


def even_confusion(label_count: int, *, accuracy: float) -> Floats:
    """A scorer whose mistakes go to every other label alike."""
    matrix = np.full((label_count, label_count), (1 - accuracy) / (label_count - 1))
    np.fill_diagonal(matrix, accuracy)
    return matrix


def simulate_scorer(truth: Track, *, labels: Sequence[str], confusion: Floats, random: np.random.Generator) -> Track:
    """Relabels each true segment; `confusion[i, j]` is the chance of giving `labels[j]` to a true `labels[i]`."""
    rows = np.array([labels.index(label) for label in truth.labels], np.int64)[truth.codes]
    cumulative = np.cumsum(confusion / confusion.sum(axis=1, keepdims=True), axis=1)[rows]
    codes = (random.random(len(truth))[:, None] > cumulative[:, :-1]).sum(axis=1)
    return Track(truth.onsets_ms, truth.ends_ms, codes, tuple(labels))
