"""Kappa as it is reported: with its interval, for each label, and with the time that it rests on."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.agreement import fleiss
from analysis.agreement.bootstrap import Resampling, interval
from analysis.agreement.ratings import Ratings, align
from analysis.arrays import Bools, Ints
from analysis.errors import InputError
from analysis.tracks import Track

_BLOCK_MS = 300_000
_SHORT_BLOCK_MS = 30_000
_FEWEST_BLOCKS = 10


@dataclass(frozen=True)
class Kappa:
    fleiss_kappa: float | None = None
    ci95: tuple[float, float] | None = None
    by_label: dict[str, float | None] = field(default_factory=dict)
    by_label_ci95: dict[str, tuple[float, float] | None] = field(default_factory=dict)
    observed_agreement: float | None = None
    compared_s: float = 0.0
    left_out_s: float = 0.0
    """Time that some of the raters labelled, but not all."""
    resampled: str | None = None
    """What the interval was drawn over, such as "12 subjects"."""
    reason: str | None = None
    """Why kappa is undefined, when it is."""


def defined(value: float | np.ndarray) -> float | None:
    return float(value) if np.isfinite(value) else None


def sufficiently_rated(ratings: Ratings, raters: int | Ints | None) -> Bools:
    """The pieces that enough raters labelled: `raters` of them, or that many in each unit; by default, all."""
    needed = len(ratings.codes) if raters is None else raters if isinstance(raters, int) else raters[ratings.units]
    enough: Bools = ratings.rated_by >= np.maximum(needed, 2)
    return enough


def kappa_of(ratings: Ratings, *, raters: int | Ints | None = None, resampling: Resampling | None = None) -> Kappa:
    """Kappa over the time that is `sufficiently_rated`."""
    enough = sufficiently_rated(ratings, raters)
    left_out_s = float(ratings.durations_ms[~enough & (ratings.rated_by > 0)].sum() / 1000)
    if not enough.any():
        few = len(ratings.codes) < 2
        return Kappa(
            left_out_s=left_out_s, reason="Kappa needs two raters or more." if few else "The raters share no time."
        )
    clusters = resampling.cluster_of_unit[ratings.units] if resampling else np.zeros_like(ratings.units)
    sums = fleiss.cluster_sums(ratings, enough, clusters, resampling.cluster_count if resampling else 1)
    used = sums[:, 0].sum(axis=0) > 0
    labels = [label for label, present in zip(ratings.labels, used, strict=True) if present]
    sums = sums[:, :, used]
    total = sums.sum(axis=0)
    draws, count = resampling.totals(sums) if resampling else (total[None], 1)
    return Kappa(
        fleiss_kappa=defined(fleiss.overall_kappa(total)),
        ci95=interval(fleiss.overall_kappa(draws), count),
        by_label=dict(zip(labels, map(defined, fleiss.label_kappas(total)), strict=True)),
        by_label_ci95={
            label: interval(column, count) for label, column in zip(labels, fleiss.label_kappas(draws).T, strict=True)
        },
        observed_agreement=defined(fleiss.observed_agreement(total)),
        compared_s=float(ratings.durations_ms[enough].sum() / 1000),
        left_out_s=left_out_s,
        resampled=f"{count} {resampling.over}" if resampling and count > 1 else None,
        reason=None if len(labels) > 1 else f"Everyone used the one label {labels[0]!r}, so chance explains it all.",
    )


def kappa_by_group(ratings: Ratings, group_of_unit: Ints, *, raters: int | Ints | None = None) -> list[float | None]:
    """One kappa for each site, subject or recording, numbered from 0."""
    enough, count = sufficiently_rated(ratings, raters), int(group_of_unit.max(initial=-1)) + 1
    return list(
        map(defined, fleiss.overall_kappa(fleiss.cluster_sums(ratings, enough, group_of_unit[ratings.units], count)))
    )


def krippendorff_alpha(ratings: Ratings, *, rate_hz: float) -> float | None:
    """Nominal alpha over all the time that any two raters labelled, with a sample at `rate_hz` as its unit.

    It is kappa with each piece weighted by its number of raters, and a correction for the number of values.
    """
    weighted = replace(ratings, durations_ms=ratings.durations_ms * ratings.rated_by)
    sums = fleiss.cluster_sums(weighted, ratings.rated_by >= 2, np.zeros_like(ratings.units), 1)[0]
    kappa, values = defined(fleiss.overall_kappa(sums)), float(sums[0].sum()) * rate_hz / 1000
    return None if kappa is None else 1 - (1 - kappa) * (values - 1) / values


def kappa_between(tracks: Sequence[Track], *, seed: int = 0, raters: int | None = None) -> Kappa:
    """Kappa between raters of one recording, with an interval from resampling blocks of time.

    Time counts where all of them gave a label, or where at least `raters` did.
    """
    if raters is not None and not 2 <= raters <= len(tracks):
        raise InputError(f"The least number of raters must be from 2 to {len(tracks)}, not {raters}.")
    if len(tracks) < 2 or not all(tracks):
        raise InputError("Agreement needs two raters or more, each with at least one label.")
    start_ms, end_ms = min(int(t.onsets_ms[0]) for t in tracks), max(int(t.ends_ms.max()) for t in tracks)
    whole = align(tracks, unit_edges_ms=np.array([start_ms, end_ms]))
    shared_ms = whole.durations_ms[sufficiently_rated(whole, raters)].sum()
    block_ms = _BLOCK_MS if shared_ms >= _FEWEST_BLOCKS * _BLOCK_MS else _SHORT_BLOCK_MS
    if end_ms - start_ms > 1_000_000 * block_ms:
        raise InputError("The labels span years. Give every rater's onsets in seconds from the recording's start.")
    edges = np.arange(start_ms, end_ms + block_ms, block_ms)
    resampling = Resampling(f"blocks of {block_ms // 1000} s", np.arange(len(edges) - 1), seed=seed)
    return kappa_of(align(tracks, unit_edges_ms=edges), raters=raters, resampling=resampling)
