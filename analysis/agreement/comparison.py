"""The experts among themselves, and a method beside them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from analysis.agreement.bootstrap import Resampling
from analysis.agreement.confusion import Confusion, confusion_of
from analysis.agreement.kappa import Kappa, kappa_by_group, kappa_of, krippendorff_alpha
from analysis.agreement.ratings import Ratings, by_unit, with_rater
from analysis.agreement.substitution import Substitution, substitute
from analysis.arrays import Ints
from analysis.labels import BREATHING, NON_BREATHING, counterpart
from analysis.recording import WORKING_RATE_HZ
from analysis.schemes import Scheme
from analysis.tracks import UNSCORED, Track

_TWO_CLASSES = (BREATHING, NON_BREATHING)


@dataclass(frozen=True, eq=False)
class Panel:
    """The experts of a round. No method has any part in `consensus`."""

    scheme: Scheme
    names: tuple[str, ...]
    ratings: Ratings
    consensus: Ints
    raters: Ints
    """For each epoch, how many experts must have labelled a moment for it to count."""
    epoch_lengths_ms: Ints
    groups: Mapping[str, Ints]
    """For each way to divide the round, such as by site, each epoch's group."""
    resampling: Resampling

    def with_consensus(self) -> Ratings:
        return self.ratings.with_codes(np.vstack([self.ratings.codes, self.consensus]))


@dataclass(frozen=True)
class Views:
    """One set of raters, seen in each way."""

    by_sample: Kappa
    by_epoch: Kappa
    breathing: Kappa
    by_group: dict[str, list[float | None]]


@dataclass(frozen=True)
class Experts:
    views: Views
    krippendorff_alpha: float | None
    pairs: list[tuple[str, str, Confusion]]
    against_consensus: dict[str, Confusion]


@dataclass(frozen=True)
class Comparison:
    mapping: dict[str, str | None]
    experts_alone: Kappa
    """The experts on the same time and the same labels as `with_experts`, which is the fair figure to set beside it."""
    experts_alone_by_group: dict[str, list[float | None]]
    with_experts: Views
    against_consensus: Views
    substitution: Substitution
    confusion: Confusion
    """The consensus is the reference."""
    against_each: dict[str, Confusion]


def _kappa(panel: Panel, ratings: Ratings, raters: Ints | None) -> Kappa:
    """All the pieces were labelled before any mapping, so whatever is not compared has been left out."""
    found = kappa_of(ratings, raters=raters, resampling=panel.resampling)
    return replace(found, left_out_s=round(ratings.seconds - found.compared_s, 3))


def _by_group(panel: Panel, ratings: Ratings, raters: Ints | None) -> dict[str, list[float | None]]:
    return {name: kappa_by_group(ratings, groups, raters=raters) for name, groups in panel.groups.items()}


def _views(panel: Panel, ratings: Ratings, raters: Ints | None, two_classes: Mapping[str, str | None]) -> Views:
    return Views(
        by_sample=_kappa(panel, ratings, raters),
        by_epoch=kappa_of(by_unit(ratings, panel.epoch_lengths_ms), raters=raters, resampling=panel.resampling),
        breathing=_kappa(panel, ratings.relabelled(two_classes), raters),
        by_group=_by_group(panel, ratings, raters),
    )


def compare_experts(panel: Panel) -> Experts:
    rows, judged = list(enumerate(panel.names)), panel.with_consensus()
    labelled = panel.ratings.where(panel.ratings.rated_by > 0)
    return Experts(
        views=_views(panel, labelled, panel.raters, panel.scheme.mapping_onto(_TWO_CLASSES)),
        krippendorff_alpha=krippendorff_alpha(panel.ratings, rate_hz=WORKING_RATE_HZ),
        pairs=[(a, b, confusion_of(panel.ratings, i, j)) for (i, a), (j, b) in combinations(rows, 2)],
        against_consensus={name: confusion_of(judged, -1, row) for row, name in rows},
    )


def beside_method(panel: Panel, method: Track, labels: tuple[str, ...]) -> Ratings:
    """The experts, the consensus and the method, in that order, all in the method's `labels`.

    Time that an expert gave a label with no counterpart is left out. A label of the method's that the experts could
    not give stays, and counts against it. The method's labels where no expert looked are dropped.
    """
    judged = panel.with_consensus()
    return with_rater(judged.where(judged.rated_by > 0).relabelled(panel.scheme.mapping_onto(labels)), method)


def compare_method(panel: Panel, method: Track, labels: tuple[str, ...]) -> Comparison:
    both = beside_method(panel, method, labels)
    experts, own = both.with_codes(both.codes[:-2]), both.codes[-1]
    # The method is one more rater only where it has a label, and cannot stand in for an expert who has none.
    complete = (own != UNSCORED) & (experts.rated_by >= panel.raters[both.units])
    alone = both.with_codes(np.where(complete, experts.codes, UNSCORED))
    joint = both.with_codes(np.vstack([alone.codes, own]))
    panel = replace(panel, resampling=panel.resampling.within(both.units[complete]))
    two_classes = {label: counterpart(label, _TWO_CLASSES) for label in both.labels}
    return Comparison(
        mapping=panel.scheme.mapping_onto(labels),
        experts_alone=_kappa(panel, alone, panel.raters),
        experts_alone_by_group=_by_group(panel, alone, panel.raters),
        with_experts=_views(panel, joint, panel.raters + 1, two_classes),
        against_consensus=_views(panel, both.with_codes(both.codes[-2:]), None, two_classes),
        substitution=substitute(experts, own, names=panel.names, raters=panel.raters, resampling=panel.resampling),
        confusion=confusion_of(both, -2, -1),
        against_each={name: confusion_of(both, row, -1) for row, name in enumerate(panel.names)},
    )
