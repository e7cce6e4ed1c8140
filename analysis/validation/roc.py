"""Receiver operating characteristics of a test statistic, and the two ways in which the papers choose a threshold."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError


@dataclass(frozen=True)
class OperatingPoint:
    threshold: float
    detection: float
    """P_D."""
    false_alarm: float
    """P_FA."""


@dataclass(frozen=True, eq=False)
class Roc:
    """From (0, 0) to (1, 1). No threshold equals a value that was seen, so > and ≥ give the same decisions."""

    thresholds: Floats
    detection: Floats
    false_alarm: Floats

    @property
    def area(self) -> float:
        return float(np.trapezoid(self.detection, self.false_alarm))

    def point(self, index: int) -> OperatingPoint:
        return OperatingPoint(*(float(row[index]) for row in (self.thresholds, self.detection, self.false_alarm)))

    def farthest_from_chance(self) -> OperatingPoint:
        """The largest P_D − P_FA (Robles-Rubio et al. 2011, section III-A)."""
        return self.point(int(np.argmax(self.detection - self.false_alarm)))

    def neyman_pearson(self, alpha: float = 0.2) -> OperatingPoint:
        """The largest P_D with P_FA ≤ `alpha` (thesis Eq. 5.16); among equals, the fewest false alarms."""
        if not 0 <= alpha <= 1:
            raise InputError(f"The bound on false alarms is a probability from 0 to 1, not {alpha}.")
        return self.point(int(np.argmax(self.detection[self.false_alarm <= alpha])))

    def thinned(self, count: int = 200) -> "Roc":
        """At most `count` points, evenly spaced along the curve, for drawing."""
        along = self.detection + self.false_alarm
        kept = np.unique(np.minimum(np.searchsorted(along, np.linspace(0, 2, count)), len(along) - 1))
        return Roc(self.thresholds[kept], self.detection[kept], self.false_alarm[kept])


def roc_curve(present: Floats, absent: Floats, *, high_means_event: bool) -> Roc:
    """From a statistic's values where the event is present and where it is absent. NaN is left out."""
    sign = 1.0 if high_means_event else -1.0
    groups = [np.sort(sign * np.asarray(values, np.float64)[np.isfinite(values)]) for values in (present, absent)]
    if not all(map(len, groups)):
        raise InputError("A ROC curve needs time that is labelled with the event, and time that is labelled without.")
    seen = np.unique(np.concatenate(groups))
    margin = 1e-6 * max(1.0, float(np.abs(seen).max()))
    thresholds = np.concatenate([[seen[0] - margin], (seen[:-1] + seen[1:]) / 2, [seen[-1] + margin]])
    detection, false_alarm = (np.append(len(group) - np.searchsorted(group, seen), 0) / len(group) for group in groups)
    return Roc(sign * thresholds[::-1], detection[::-1], false_alarm[::-1])
