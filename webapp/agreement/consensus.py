"""A round's consensus. Only experts have a part in it."""

import numpy as np

from analysis.agreement.consensus import expectation_maximisation, majority
from analysis.agreement.presence import presence_ratings
from analysis.agreement.ratings import Ratings, as_track
from analysis.arrays import Ints
from analysis.tracks import UNSCORED, Track
from webapp.scoring.timeline import Timeline


def _adjudicated(timeline: Timeline, both: Ratings) -> tuple[Ratings, Ints]:
    """The decisions, which are the last row; and in epochs that have none, the time on which all the experts agree."""
    both = both.where(both.rated_by > 0)
    experts, decided = both.with_codes(both.codes[:-1]), both.codes[-1]
    unanimous = np.where(experts.counts.max(axis=0) == experts.rated_by, majority(experts), UNSCORED)
    return experts, np.where(timeline.decided[both.units], decided, unanimous).astype(np.int16)


def _voted(ratings: Ratings, kind: str) -> tuple[Ratings, Ints]:
    return ratings, expectation_maximisation(ratings).codes if kind == "em" else majority(ratings)


def ratings_with_consensus(timeline: Timeline, kind: str) -> tuple[Ratings, Ints]:
    """The experts' ratings, and the consensus's code for each of their pieces."""
    if kind == "adjudicated":
        return _adjudicated(timeline, timeline.aligned([*timeline.experts.values(), timeline.adjudicated]))
    return _voted(timeline.ratings, kind)


def consensus_track(timeline: Timeline, kind: str) -> Track:
    return as_track(*ratings_with_consensus(timeline, kind))


def able_to_give(timeline: Timeline, label: str) -> dict[str, Track]:
    """Imported labels are mapped onto the six patterns, so their raters have no say on any other label."""
    return timeline.experts if label in timeline.scheme.mapping_from_patterns().values() else timeline.scorers


def consensus_on(timeline: Timeline, kind: str, label: str) -> Track:
    """Where the consensus has a label as `present` or `absent`, whatever overlaps it."""
    tracks = [*able_to_give(timeline, label).values(), *([timeline.adjudicated] if kind == "adjudicated" else [])]
    votes = presence_ratings(tracks, label, unit_edges_ms=timeline.edges_ms)
    return as_track(*(_adjudicated(timeline, votes) if kind == "adjudicated" else _voted(votes, kind)))
