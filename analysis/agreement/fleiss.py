"""Fleiss' kappa (Fleiss 1971), from sums that can be added up over any set of epochs or subjects."""

import numpy as np

from analysis.agreement.ratings import Ratings
from analysis.arrays import Bools, Floats, Ints


def cluster_sums(ratings: Ratings, included: Bools, clusters: Ints, cluster_count: int) -> Floats:
    """Shape (clusters, 2, labels), in ms: each label's share of the ratings, and of the agreeing pairs of raters.

    Every `included` piece must have two ratings or more. `clusters` gives each piece's cluster.
    """
    raters = np.maximum(ratings.rated_by, 2)
    weight = ratings.durations_ms / raters
    sums = np.zeros((cluster_count, 2, len(ratings.labels)))
    for code, counts in enumerate(ratings.counts):
        at = np.flatnonzero(included & (counts > 0))
        share, own = weight[at] * counts[at], clusters[at]
        sums[:, 0, code] = np.bincount(own, share, cluster_count)
        sums[:, 1, code] = np.bincount(own, share * ((counts[at] - 1) / (raters[at] - 1)), cluster_count)
    return sums


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    ratio: Floats = np.divide(
        numerator, denominator, out=np.full(np.shape(numerator), np.nan), where=denominator > 1e-12
    )
    return ratio


def _proportions(sums: Floats) -> tuple[Floats, Floats]:
    total = sums[..., 0, :].sum(axis=-1, keepdims=True)
    return _ratio(sums[..., 0, :], total), _ratio(sums[..., 1, :], total)


def observed_agreement(sums: Floats) -> Floats:
    shares, pairs = _proportions(sums)
    agreement: Floats = 1 - (shares - pairs).sum(axis=-1)
    return agreement


def overall_kappa(sums: Floats) -> Floats:
    """NaN where it is undefined, and exactly 1 where nobody differs. `sums` has shape (..., 2, labels)."""
    shares, pairs = _proportions(sums)
    chance = (shares**2).sum(axis=-1)
    return 1 - _ratio((shares - pairs).sum(axis=-1), 1 - chance)


def label_kappas(sums: Floats) -> Floats:
    """Each label against all the others."""
    shares, pairs = _proportions(sums)
    return 1 - _ratio(shares - pairs, shares * (1 - shares))
