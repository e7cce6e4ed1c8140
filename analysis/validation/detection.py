"""A test statistic against the reference: its densities, its ROC curve and the papers' two thresholds."""

from dataclasses import asdict
from typing import Any

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.features.shared import Features
from analysis.features.statistics import Statistic
from analysis.tracks import Track
from analysis.validation.cases import Case
from analysis.validation.roc import roc_curve

MOST_POOLED_S = 50_000
"""Beyond this much labelled time, the pooled curves rest on an even share of every recording's points."""
_MOST_CURVES = 30
_BINS = 50


def labelled_as(track: Track, labels: tuple[str, ...], times_ms: Ints) -> Bools:
    return np.isin(track.codes_at(times_ms), [code for code, label in enumerate(track.labels) if label in labels])


def densities(present: Floats, absent: Floats) -> dict[str, list[float]]:
    """Histograms on common bins, which leave out each side's outer 1 %. Each would integrate to 1 with its tails."""
    ends = np.array([np.quantile(side, [0.01, 0.99]) for side in (present, absent)])
    edges = np.linspace(ends.min(), max(ends.max(), ends.min() + 1e-3), _BINS + 1)
    heights = [np.histogram(side, edges)[0] / (len(side) * np.diff(edges)) for side in (present, absent)]
    return {
        "values": ((edges[:-1] + edges[1:]) / 2).tolist(),
        "present": heights[0].tolist(),
        "absent": heights[1].tolist(),
    }


def detection_of(
    present: Floats, absent: Floats, *, high_means_event: bool, alpha: float, points: int
) -> dict[str, Any] | None:
    """None without values on both sides. `points` is how many of the curve's to keep."""
    if not len(present) or not len(absent):
        return None
    curve = roc_curve(present, absent, high_means_event=high_means_event)
    drawn = curve.thinned(points)
    return {
        "area": curve.area,
        "farthest_from_chance": asdict(curve.farthest_from_chance()),
        "neyman_pearson": asdict(curve.neyman_pearson(alpha)),
        "false_alarm": drawn.false_alarm.round(4).tolist(),
        "detection": drawn.detection.round(4).tolist(),
    }


class Detector:
    """Gathers one statistic, recording by recording."""

    def __init__(self, statistic: Statistic, *, alpha: float, labelled_s: float) -> None:
        self.statistic, self._alpha = statistic, alpha
        self._stride = int(labelled_s // MOST_POOLED_S) + 1
        self._sides: tuple[list[Floats], list[Floats]] = ([np.zeros(0)], [np.zeros(0)])
        self.by_recording: dict[str, dict[str, Any]] = {}

    def _detection(self, sides: list[Floats], points: int) -> dict[str, Any] | None:
        return detection_of(*sides, high_means_event=self.statistic.high_means_event, alpha=self._alpha, points=points)

    def add(self, case: Case, features: Features) -> None:
        if len(features.samples) < self.statistic.belts_needed:
            return
        values, times_ms = self.statistic.values(features), features.grid.times_ms
        sides = [
            values[labelled_as(case.reference, labels, times_ms) & np.isfinite(values)]
            for labels in (self.statistic.fires_for, self.statistic.against)
        ]
        for kept, side in zip(self._sides, sides, strict=True):
            kept.append(side[:: self._stride].copy())
        if found := self._detection(sides, 60 if len(self.by_recording) < _MOST_CURVES else 0):
            self.by_recording[case.name] = found

    def result(self) -> dict[str, Any]:
        sides = [np.concatenate(side) for side in self._sides]
        pooled = self._detection(sides, 200)
        return {
            "title": self.statistic.title,
            "fires_for": self.statistic.fires_for,
            "against": self.statistic.against,
            "high_means_event": self.statistic.high_means_event,
            "pooled": pooled and pooled | {"densities": densities(*sides)},
            "by_recording": self.by_recording,
        }
