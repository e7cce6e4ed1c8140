"""Fitting a method to many recordings, from a bounded sample of each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats, Ints
from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.features.statistics import STATISTICS
from analysis.parameters import Parameter
from analysis.tracks import UNSCORED, Track
from analysis.validation.roc import roc_curve

MOST_POINTS = 20_000
Model = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Sample:
    values: Floats
    """A row for each point, and a column for each of the method's inputs."""
    labels: NDArray[np.str_]
    """Of each point; empty strings without a track."""


@dataclass(frozen=True)
class Calibration:
    needs_labels: bool
    inputs: Callable[[Features], tuple[Ints, Sequence[Floats] | Floats]]
    """Points of the grid, and each input's values at them."""
    fit_pooled: Callable[[Sample], dict[str, Any]]

    def sample(self, features: Features, track: Track | None, rng: np.random.Generator) -> Sample:
        """At most `MOST_POINTS` moments of one recording: labelled ones if the fit needs labels, else usable ones."""
        points, rows = self.inputs(features)
        if not self.needs_labels:
            codes, names = np.where(features.faults.usable[points], 0, UNSCORED), np.array([""])
        elif track is None:
            raise InputError("This method is calibrated from labels. Score some of the recording first.")
        else:
            codes, names = track.codes_at(features.grid.times_ms[points]), np.array(track.labels, np.str_)
        kept = np.flatnonzero(codes != UNSCORED)
        if len(kept) > MOST_POINTS:
            kept = np.sort(rng.choice(kept, MOST_POINTS, replace=False))
        return Sample(np.column_stack([row[kept] for row in rows]), names[codes[kept]])

    def fit(self, samples: Sequence[Sample]) -> dict[str, Any]:
        """A JSON model for `Method.run`."""
        if not sum(len(sample.values) for sample in samples):
            raise InputError(
                f"There is no {'labelled' if self.needs_labels else 'usable'} signal to fit the method to."
            )
        values = np.concatenate([sample.values for sample in samples]).astype(np.float64)
        return self.fit_pooled(Sample(values, np.concatenate([sample.labels for sample in samples])))


def everywhere(rows: Callable[[Features], Sequence[Floats] | Floats]) -> Callable[[Features], tuple[Ints, Any]]:
    """For inputs that have a value at every point."""
    return lambda features: (np.arange(len(features.grid)), rows(features))


def from_roc_curves(parameters: Sequence[Parameter]) -> Calibration:
    """Sets each threshold where its statistic's ROC curve is farthest from chance.

    A threshold whose labels are missing keeps its default, and the model says so.
    """
    statistics = [STATISTICS[parameter.statistics[0]] for parameter in parameters]

    def fit(sample: Sample) -> dict[str, Any]:
        thresholds, areas, warnings = {}, {}, []
        for parameter, statistic, values in zip(parameters, statistics, sample.values.T, strict=True):
            present, absent = (
                values[np.isin(sample.labels, side)] for side in (statistic.fires_for, statistic.against)
            )
            if not len(present) or not len(absent):
                lacking = " or ".join(statistic.against if len(present) else statistic.fires_for)
                warnings.append(f"No time is labelled {lacking}, so {parameter.name} keeps its default.")
                continue
            curve = roc_curve(present, absent, high_means_event=statistic.high_means_event)
            best = curve.farthest_from_chance().threshold
            thresholds[parameter.name] = float(np.clip(best, parameter.low, parameter.high))
            areas[parameter.name] = curve.area
        if not thresholds:
            raise InputError("The labels hold no pattern together with one that it is tested against. Score more.")
        return {"parameters": thresholds, "areas": areas, "warnings": warnings}

    return Calibration(True, everywhere(lambda features: [each.values(features) for each in statistics]), fit)
