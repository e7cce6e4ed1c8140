"""Is a method as good as another expert? It takes each expert's place in turn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.agreement import fleiss
from analysis.agreement.bootstrap import Resampling, interval
from analysis.agreement.kappa import defined, sufficiently_rated
from analysis.agreement.ratings import Ratings
from analysis.arrays import Floats, Ints
from analysis.tracks import UNSCORED


@dataclass(frozen=True)
class Change:
    """Kappa with the method in an expert's place, minus kappa with that expert, on the same time."""

    change: float | None
    ci95: tuple[float, float] | None


@dataclass(frozen=True)
class Substitution:
    mean: Change
    """Each expert weighs as much as the time on which the method took their place."""
    by_expert: dict[str, Change]


def _mean_change(changes: Floats, totals: Floats) -> Floats:
    """Over the experts whose change is defined. `totals` has shape (..., experts, before and after, 2, labels)."""
    known = np.isfinite(changes)
    weights = totals[..., 0, 0, :].sum(axis=-1) * known
    whole = weights.sum(axis=-1)
    mean: Floats = (np.where(known, changes, 0) * weights).sum(axis=-1) / np.where(whole > 0, whole, np.nan)
    return mean


def substitute(
    experts: Ratings, method: Ints, *, names: Sequence[str], raters: Ints, resampling: Resampling
) -> Substitution:
    """`method` has a code for each of the experts' pieces. All the kappas share each bootstrap draw."""
    enough = sufficiently_rated(experts, raters) & (method != UNSCORED)
    clusters, count = resampling.cluster_of_unit[experts.units], resampling.cluster_count
    sums, whole = {}, fleiss.cluster_sums(experts, enough, clusters, count)
    for row, name in enumerate(names):
        if (own := enough & (experts.codes[row] != UNSCORED)).any():
            codes = experts.codes.copy()
            codes[row] = method
            before = whole if (own == enough).all() else fleiss.cluster_sums(experts, own, clusters, count)
            sums[name] = np.stack(
                [before, fleiss.cluster_sums(experts.with_codes(codes), own, clusters, count)], axis=1
            )
    if not sums:
        return Substitution(Change(None, None), {})
    stacked = np.stack(list(sums.values()), axis=1)
    stacked = stacked[..., stacked.sum(axis=(0, 1, 2, 3)) > 0]
    draws, filled = resampling.totals(stacked)
    point, drawn = (np.diff(fleiss.overall_kappa(totals), axis=-1)[..., 0] for totals in (stacked.sum(axis=0), draws))
    by_expert = {name: Change(defined(point[i]), interval(drawn[:, i], filled)) for i, name in enumerate(sums)}
    mean = Change(defined(_mean_change(point, stacked.sum(axis=0))), interval(_mean_change(drawn, draws), filled))
    return Substitution(mean, by_expert)


def in_words(method: str, mean: Change) -> str:
    """An interval that includes zero is not called equivalence: the sentence gives the loss that it still allows."""
    if mean.change is None:
        return (
            f"Whether {method} is as good as an expert cannot be said yet: "
            "it takes two experts on the same epochs, who use more than one of its labels."
        )
    opening = f"With {method} in an expert's place, kappa changes by {mean.change:+.3f} on average"
    if mean.ci95 is None:
        return f"{opening}; the data are too few for an interval."
    low, high = mean.ci95
    if high < 0:
        verdict = "it agrees with the experts less well than they agree with each other"
    elif low > 0:
        verdict = "it agrees with the experts better than they agree with each other"
    else:
        verdict = f"no difference from an expert is shown, though a loss of up to {abs(low):.3f} is possible"
    return f"{opening} (95 % interval {low:+.3f} to {high:+.3f}): {verdict}."
