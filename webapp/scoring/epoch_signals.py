"""An epoch's signals as a scorer gets them: with context on both sides, and no word of where they come from."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.recording import WORKING_RATE_HZ
from webapp.recordings import working_copy
from webapp.scoring.models import Epoch, Exercise
from webapp.scoring.training import simulation_of
from webapp.web.errors import Conflict

CONTEXT_S = 5


def _answer(signals: Mapping[str, Floats], scales: Mapping[str, float]) -> dict[str, Any]:
    values = {role: working_copy.as_json(samples, scales.get(role, 100)) for role, samples in signals.items()}
    return {"start_s": -CONTEXT_S, "step_s": 1 / WORKING_RATE_HZ, "thinned": False, "scales": scales, "signals": values}


def signals_of(epoch: Epoch) -> dict[str, Any]:
    if epoch.recording.deleted_at:
        raise Conflict("This epoch's recording has been deleted. Reload the page to go on with the others.")
    start_s, length_s = epoch.onset_ms / 1000 - CONTEXT_S, epoch.duration_ms / 1000 + 2 * CONTEXT_S
    window = working_copy.read_samples(epoch.recording, start_s, start_s + length_s)
    before = round((window.start_s - start_s) * WORKING_RATE_HZ)
    signals = {role: np.full(round(length_s * WORKING_RATE_HZ), np.nan) for role in window.signals}
    for role, samples in window.signals.items():
        signals[role][before : before + len(samples)] = samples
    return _answer(signals, epoch.recording.scales)


def exercise_signals(exercise: Exercise) -> dict[str, Any]:
    if exercise.epoch:
        return signals_of(exercise.epoch)
    recording = simulation_of(exercise.attempt.seed).recording
    times_s = (exercise.onset_ms / 1000 - CONTEXT_S, (exercise.onset_ms + exercise.duration_ms) / 1000 + CONTEXT_S)
    first, last = (round(time_s * WORKING_RATE_HZ) for time_s in times_s)
    return _answer(
        {role: x[first:last] for role, x in recording.signals.items()}, working_copy.usual_excursions(recording)
    )
