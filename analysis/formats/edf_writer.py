"""Writes a recording as EDF."""

from pathlib import Path

import edfio
import numpy as np

from analysis.recording import Recording


def write_edf(recording: Recording, path: Path) -> None:
    """The recording must have no gaps. A last part shorter than one second is left out."""
    count = round(int(recording.duration_s) * recording.rate_hz)
    signals = [
        edfio.EdfSignal(samples[:count].astype(np.float64), recording.rate_hz, label=role)
        for role, samples in recording.signals.items()
    ]
    edfio.Edf(signals).write(path)
