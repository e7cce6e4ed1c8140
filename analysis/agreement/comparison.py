"""A method beside the experts."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.agreement.bootstrap import Resampling
from analysis.agreement.kappa import Kappa, kappa_of
from analysis.agreement.ratings import Ratings, with_rater
from analysis.arrays import Ints
from analysis.tracks import UNSCORED, Track


@dataclass(frozen=True)
class Comparison:
    mapping: dict[str, str | None]
    experts_alone: Kappa
    """The experts on the same time and the same labels as `with_experts`, which is the fair figure to set beside it."""
    with_experts: Kappa
    against_consensus: Kappa


def compare_method(
    experts: Ratings,
    consensus: Ints,
    method: Track,
    *,
    mapping: Mapping[str, str | None],
    raters: int,
    resampling: Resampling,
) -> Comparison:
    """`raters` experts labelled each epoch. `mapping` takes their labels to the method's.

    Time that an expert gave a label with no counterpart is left out. A label of the method's that the experts could
    not give stays, and counts against it.
    """
    panel = with_rater(experts.with_codes(np.vstack([experts.codes, consensus])).relabelled(mapping), method)
    scored = panel.where(panel.codes[-1] != UNSCORED)
    alone = scored.with_codes(scored.codes[:-2])
    return Comparison(
        mapping=dict(mapping),
        experts_alone=kappa_of(alone, raters=raters, resampling=resampling),
        with_experts=kappa_of(
            panel.with_codes(np.delete(panel.codes, -2, axis=0)), raters=raters + 1, resampling=resampling
        ),
        against_consensus=kappa_of(panel.with_codes(panel.codes[-2:]), resampling=resampling),
    )
