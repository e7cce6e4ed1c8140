"""Two raters, label against label."""

from dataclasses import dataclass

import numpy as np

from analysis.agreement.ratings import Ratings


@dataclass(frozen=True)
class Scores:
    precision: float | None
    recall: float | None
    f: float | None


@dataclass(frozen=True)
class Confusion:
    labels: list[str]
    seconds: list[list[float]]
    """A row for each of the reference's labels, a column for each of the other's."""
    by_label: dict[str, Scores]
    fleiss_kappa: float | None
    cohen_kappa: float | None


def _share(part: float, whole: float) -> float | None:
    return float(part / whole) if whole > 1e-12 else None


def confusion_of(ratings: Ratings, reference: int, other: int) -> Confusion:
    """Between two rows of the ratings, over the time that both labelled."""
    width = len(ratings.labels) + 1
    cells = (ratings.codes[reference].astype(np.int64) + 1) * width + ratings.codes[other] + 1
    seconds = np.bincount(cells, ratings.durations_ms, width * width).reshape(width, width)[1:, 1:] / 1000
    used = np.flatnonzero(seconds.sum(axis=0) + seconds.sum(axis=1))
    seconds, labels = seconds[np.ix_(used, used)], [ratings.labels[code] for code in used]
    shares = seconds / max(seconds.sum(), 1e-12)
    given, true, hits = shares.sum(axis=0), shares.sum(axis=1), np.diag(shares)
    kappas = [
        _share(hits.sum() - chance, 1 - chance) if labels else None
        for chance in ((((given + true) / 2) ** 2).sum(), given @ true)
    ]
    by_label = {
        label: Scores(_share(hits[i], given[i]), _share(hits[i], true[i]), _share(2 * hits[i], given[i] + true[i]))
        for i, label in enumerate(labels)
    }
    return Confusion(labels, seconds.tolist(), by_label, *kappas)
