"""A round's consensus. Only experts have a part in it."""

import numpy as np

from analysis.agreement.consensus import expectation_maximisation, majority
from analysis.agreement.ratings import Ratings, as_track
from analysis.arrays import Ints
from analysis.tracks import UNSCORED, Track
from webapp.scoring.timeline import Timeline


def _adjudicated(timeline: Timeline) -> tuple[Ratings, Ints]:
    """The decisions; and in epochs that have none, the time on which the experts are unanimous."""
    both = timeline.aligned([*timeline.experts.values(), timeline.adjudicated])
    both = both.where(both.rated_by > 0)
    experts, decided = both.with_codes(both.codes[:-1]), both.codes[-1]
    unanimous = np.where(experts.counts.max(axis=0) == experts.rated_by, majority(experts), UNSCORED)
    return experts, np.where(np.isin(both.units, both.units[decided != UNSCORED]), decided, unanimous).astype(np.int16)


def ratings_with_consensus(timeline: Timeline, kind: str) -> tuple[Ratings, Ints]:
    """The experts' ratings, and the consensus's code for each of their pieces."""
    if kind == "adjudicated":
        return _adjudicated(timeline)
    ratings = timeline.ratings
    return ratings, expectation_maximisation(ratings).codes if kind == "em" else majority(ratings)


def consensus_track(timeline: Timeline, kind: str) -> Track:
    return as_track(*ratings_with_consensus(timeline, kind))
