"""Kappa subject by subject, as in Table I of the breathing paper and Table III of the AUREA paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.agreement.kappa import kappa_of
from analysis.agreement.ratings import Ratings
from analysis.labels import BREATHING, NON_BREATHING, SIGH, UNKNOWN, counterpart

OVERALL = "overall"
TWO_CLASSES = (BREATHING, NON_BREATHING)
BREATHING_OR_NOT = "breathing or not"

Cells = Sequence[Sequence[str | int]]
"""Rows of the reference's label, the method's label, the milliseconds that they share, and perhaps the recording."""
Weighted = dict[str, tuple[float, float]]
"""By subject: kappa, and the seconds that the reference gave to the label."""


@dataclass(frozen=True)
class Spread:
    mean: float | None
    deviation: float | None
    subjects: int


@dataclass(frozen=True)
class Difference:
    first: Spread
    second: Spread
    difference: Spread
    """The first minus the second, over the subjects for whom both are defined."""
    p: float | None


def _kappas(cells: Cells, labels: tuple[str, ...]) -> dict[str, tuple[float, float]]:
    """A reference label with no counterpart is left out; a method's stays, and counts against it."""
    rows = [
        (true, counterpart(str(given), labels) or str(given), int(ms))
        for reference, given, ms, *_ in cells
        if (true := counterpart(str(reference), labels))
    ]
    names = tuple(dict.fromkeys([*labels, *(row[1] for row in rows)]))
    codes = np.array([[names.index(label) for label in row[:2]] for row in rows], np.int16).reshape(-1, 2).T
    durations_ms, zeros = np.array([row[2] for row in rows], np.int64), np.zeros(len(rows), np.int64)
    found = kappa_of(Ratings(names, codes, zeros, durations_ms, zeros))
    weights = {label: sum(row[2] for row in rows if row[0] == label) / 1000 for label in labels} | {
        OVERALL: found.compared_s
    }
    values = found.by_label | {OVERALL: found.fleiss_kappa}
    return {
        name: (value, weight) for name, weight in weights.items() if weight and (value := values.get(name)) is not None
    }


def by_category(subjects: Mapping[str, Cells], labels: tuple[str, ...]) -> dict[str, Weighted]:
    table: dict[str, Weighted] = {name: {} for name in (OVERALL, BREATHING_OR_NOT, *labels)}
    for subject, cells in subjects.items():
        for name, value in _kappas(cells, labels).items():
            table[name][subject] = value
        if coarse := _kappas([row for row in cells if counterpart(str(row[0]), labels)], TWO_CLASSES).get(OVERALL):
            table[BREATHING_OR_NOT][subject] = coarse
    return table


def without_recordings(subjects: Mapping[str, Cells], recordings: set[str]) -> dict[str, Cells]:
    return {subject: [row for row in cells if recordings.isdisjoint(row[3:])] for subject, cells in subjects.items()}


def spread_of(weighted: Weighted) -> Spread:
    """The weighted mean, and the deviation that is unbiased for reliability weights."""
    if not weighted:
        return Spread(None, None, 0)
    values, weights = np.array(list(weighted.values())).T
    deviation = float(np.sqrt(np.cov(values, aweights=weights))) if len(values) > 1 else None
    return Spread(float(np.average(values, weights=weights)), deviation, len(values))


def common_labels(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    """The coarser method's labels if the other's fit into them, else breathing against non-breathing."""
    coarser, finer = sorted((first, second), key=len)
    return (
        coarser if all(counterpart(label, coarser) for label in finer if label not in (SIGH, UNKNOWN)) else TWO_CLASSES
    )


def difference_of(first: Weighted, second: Weighted) -> Difference:
    """With the two-sided Wilcoxon signed-rank test, in which each subject counts once."""
    shared = [subject for subject in first if subject in second]
    differences = {subject: (first[subject][0] - second[subject][0], first[subject][1]) for subject in shared}
    values = [value for value, _ in differences.values() if value]
    a, b, change = (spread_of({subject: side[subject] for subject in shared}) for side in (first, second, differences))
    return Difference(a, b, change, float(scipy.stats.wilcoxon(values).pvalue) if len(values) > 1 else None)
