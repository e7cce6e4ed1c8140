"""One label for each piece from several experts' labels."""

import numpy as np

from analysis.agreement.ratings import Ratings
from analysis.arrays import Ints
from analysis.tracks import UNSCORED


def majority(ratings: Ratings) -> Ints:
    """The label that more than half of a piece's raters gave, if it has two or more; otherwise unscored."""
    decided = (2 * ratings.counts.max(axis=0) > ratings.rated_by) & (ratings.rated_by >= 2)
    return np.where(decided, ratings.counts.argmax(axis=0), UNSCORED).astype(np.int16)
