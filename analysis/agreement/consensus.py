"""One label for each piece from several experts' labels."""

from dataclasses import dataclass

import numpy as np

from analysis.agreement.ratings import Ratings
from analysis.arrays import Floats, Ints
from analysis.tracks import UNSCORED

_PRIOR_MS = 100.0
"""Added to every cell of a confusion matrix, so that no mistake is ever deemed impossible."""
_MOST_ROUNDS = 500
_TIE = 1e-6


@dataclass(frozen=True, eq=False)
class Estimate:
    codes: Ints
    confusions: Floats
    """Shape (raters, true label, given label); each row sums to 1."""


def majority(ratings: Ratings) -> Ints:
    """The label that more than half of a piece's raters gave, if it has two or more; otherwise unscored."""
    decided = (2 * ratings.counts.max(axis=0) > ratings.rated_by) & (ratings.rated_by >= 2)
    return np.where(decided, ratings.counts.argmax(axis=0), UNSCORED).astype(np.int16)


def _distinct_columns(codes: Ints, label_count: int) -> tuple[Ints, Ints]:
    """One column for each combination of ratings that occurs, and which of them each piece has."""
    kind = np.zeros(codes.shape[1], np.int64)
    first = kind[:1]
    for row in codes:
        _, first, kind = np.unique(kind * (label_count + 1) + row + 1, return_index=True, return_inverse=True)
    return codes[:, first], kind


def expectation_maximisation(ratings: Ratings) -> Estimate:
    """Dawid and Skene's (1979) estimate of the true labels and of each rater's errors, started from the votes.

    A piece with fewer than two ratings, or whose two likeliest labels tie, stays unscored.
    """
    count, usable = len(ratings.labels), ratings.rated_by >= 2
    codes = np.full(len(usable), UNSCORED, np.int16)
    confusions = np.full((len(ratings.codes), count, count), 1 / count)
    if not usable.any():
        return Estimate(codes, confusions)
    columns, kind = _distinct_columns(ratings.codes[:, usable], count)
    weights_ms = np.bincount(kind, ratings.durations_ms[usable])
    gave = (columns[:, :, None] == np.arange(count)).astype(np.float64)
    belief = gave.sum(axis=0) / gave.sum(axis=(0, 2))[:, None]
    for _ in range(_MOST_ROUNDS):
        weighted = belief * weights_ms[:, None]
        confusions = weighted.T @ gave + _PRIOR_MS
        confusions /= confusions.sum(axis=2, keepdims=True)
        evidence = np.log(weighted.sum(axis=0) + 1e-9) + (gave @ np.log(confusions).transpose(0, 2, 1)).sum(axis=0)
        earlier, belief = belief, np.exp(evidence - evidence.max(axis=1, keepdims=True))
        belief /= belief.sum(axis=1, keepdims=True)
        if np.abs(belief - earlier).max() < 1e-6:
            break
    ranked = np.sort(belief, axis=1)
    codes[usable] = np.where(ranked[:, -1] - ranked[:, -2] > _TIE, belief.argmax(axis=1), UNSCORED)[kind]
    return Estimate(codes, confusions)
