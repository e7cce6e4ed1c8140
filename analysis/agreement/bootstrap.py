"""Intervals from resampling whole subjects, epochs or blocks, since neighbouring samples are not independent."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import NDArray

from analysis.arrays import Floats, Ints

FEWEST_SUBJECTS = 8
_MANY_CLUSTERS = 500
_CELLS_AT_ONCE = 1_000_000


def _weights(clusters: int, draws: int, seed: int) -> NDArray[np.uint8]:
    """How often each draw takes each cluster."""
    random = np.random.default_rng(seed)
    weights = np.empty((draws, clusters), np.uint8)
    for row in weights:
        row[:] = np.bincount(random.integers(clusters, size=clusters), minlength=clusters)
    return weights


@dataclass(frozen=True, eq=False)
class Resampling:
    over: str
    """What a cluster is, in the plural."""
    cluster_of_unit: Ints
    draws: int = 1000
    seed: int = 0

    @cached_property
    def cluster_count(self) -> int:
        return int(self.cluster_of_unit.max(initial=-1)) + 1

    @cached_property
    def _shared_weights(self) -> NDArray[np.uint8]:
        return _weights(self.cluster_count, self.draws, self.seed)

    def within(self, epochs: Ints) -> "Resampling":
        """For a figure that rests on these epochs alone, whose subjects may be too few."""
        if self.over != "subjects":
            return self
        return resampling_for(self.cluster_of_unit, epochs, draws=self.draws, seed=self.seed)

    def totals(self, sums: Floats) -> tuple[Floats, int]:
        """For each draw, the total of `sums` over clusters drawn with replacement; and how many clusters hold data.

        Empty clusters are set aside, unless the others are so many that it makes no difference.
        """
        rows = sums.reshape(len(sums), -1)
        filled = rows.any(axis=1)
        if (count := int(filled.sum())) >= _MANY_CLUSTERS:
            weights = self._shared_weights
        else:
            weights, rows = _weights(count, self.draws, self.seed), rows[filled]
        parts = np.array_split(weights, weights.size // _CELLS_AT_ONCE + 1)
        return np.concatenate([part.astype(np.float64) @ rows for part in parts]).reshape(-1, *sums.shape[1:]), count


def resampling_for(subject_of_epoch: Ints, scored_epochs: Ints, *, draws: int = 1000, seed: int = 0) -> Resampling:
    """Over subjects, or over epochs when too few subjects have a scored epoch."""
    if len(np.unique(subject_of_epoch[scored_epochs])) >= FEWEST_SUBJECTS:
        return Resampling("subjects", subject_of_epoch, draws, seed)
    return Resampling("epochs", np.arange(len(subject_of_epoch)), draws, seed)


def interval(draws: Floats, cluster_count: int) -> tuple[float, float] | None:
    """The expanded percentile 95 % interval, or None when too many draws are undefined to trust it.

    Plain percentiles are too narrow with few clusters, so the tails are those at which a normal interval would be
    as wide as Student's.
    """
    defined = draws[np.isfinite(draws)]
    if cluster_count < 2 or len(defined) < 0.9 * len(draws):
        return None
    student = scipy.special.stdtrit(cluster_count - 1, 0.025)
    tail = scipy.special.ndtr(np.sqrt(cluster_count / (cluster_count - 1)) * student)
    low, high = np.quantile(defined, [tail, 1 - tail])
    return float(low), float(high)
