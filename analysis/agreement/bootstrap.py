"""Intervals from resampling whole subjects, epochs or blocks, since neighbouring samples are not independent."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.arrays import Floats, Ints

_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class Resampling:
    over: str
    """What a cluster is, in the plural."""
    cluster_of_unit: Ints
    draws: int = 1000
    seed: int = 0

    @property
    def cluster_count(self) -> int:
        return int(self.cluster_of_unit.max(initial=-1)) + 1

    def totals(self, sums: Floats) -> Floats:
        """For each draw, the total over as many clusters as `sums` has rows, drawn with replacement."""
        count = len(sums)
        random = np.random.default_rng(self.seed)
        step = max(1, _CELLS_AT_ONCE // count)
        parts = []
        for first in range(0, self.draws, step):
            rows = min(step, self.draws - first)
            picks = random.integers(count, size=(rows, count)) + count * np.arange(rows)[:, None]
            weights = np.bincount(picks.ravel(), minlength=rows * count).reshape(rows, count)
            parts.append(weights.astype(np.float64) @ sums.reshape(count, -1))
        return np.concatenate(parts).reshape(self.draws, *sums.shape[1:])


def interval(draws: Floats, cluster_count: int) -> tuple[float, float] | None:
    """The expanded percentile 95 % interval, or None when too many draws are undefined to trust it.

    Plain percentiles are too narrow with few clusters, so the tails are those at which a normal interval would be
    as wide as Student's.
    """
    defined = draws[np.isfinite(draws)]
    if cluster_count < 2 or len(defined) < 0.9 * len(draws):
        return None
    tail = special.ndtr(np.sqrt(cluster_count / (cluster_count - 1)) * special.stdtrit(cluster_count - 1, 0.025))
    low, high = np.quantile(defined, [tail, 1 - tail])
    return float(low), float(high)
