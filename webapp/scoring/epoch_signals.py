"""An epoch's signals as a scorer gets them: with context on both sides, and no word of where they come from."""

from typing import Any

import numpy as np

from analysis.recording import WORKING_RATE_HZ
from webapp.recordings import working_copy
from webapp.scoring.models import Epoch

CONTEXT_S = 5


def signals_of(epoch: Epoch) -> dict[str, Any]:
    recording = epoch.recording
    start_s, length_s = epoch.onset_ms / 1000 - CONTEXT_S, epoch.duration_ms / 1000 + 2 * CONTEXT_S
    window = working_copy.read_samples(recording, start_s, start_s + length_s)
    before = round((window.start_s - start_s) * WORKING_RATE_HZ)
    signals = {}
    for role, samples in window.signals.items():
        padded = np.full(round(length_s * WORKING_RATE_HZ), np.nan)
        padded[before : before + len(samples)] = samples
        signals[role] = working_copy.as_json(padded, recording.scales.get(role, 100))
    return {
        "start_s": -CONTEXT_S,
        "step_s": window.step_s,
        "thinned": False,
        "scales": recording.scales,
        "signals": signals,
    }
