"""Fits the models that the AUREAs use until a study has its own. Run this module to rewrite `population.json`.

The authors' recordings are not public, so the population is simulated: 16 infants, as in their paper.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np

from analysis import methods
from analysis.features.shared import Features
from analysis.methods.calibration import Sample
from analysis.methods.registry import METHODS
from analysis.simulation.recordings import simulate
from analysis.simulation.scripts import MCGILL_SHARES

SEEDS = range(1000, 1016)


def fit_population() -> dict[str, Any]:
    calibrations = {
        name: fit for name, method in METHODS.items() if (fit := method.calibration) and not fit.needs_labels
    }
    samples: dict[str, list[Sample]] = {name: [] for name in calibrations}
    for seed in SEEDS:
        features = Features(simulate(duration_s=1200, seed=seed, shares=MCGILL_SHARES).recording)
        for name, calibration in calibrations.items():
            samples[name].append(calibration.sample(features, None, np.random.default_rng(seed)))
    return {name: fit.fit(samples[name]) | {"source": "simulated population"} for name, fit in calibrations.items()}


if __name__ == "__main__":
    Path(methods.__file__).with_name("population.json").write_text(json.dumps(fit_population()) + "\n", "utf-8")
