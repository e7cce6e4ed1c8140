"""Small simulated files."""

import tempfile
from functools import cache
from pathlib import Path

from analysis.formats.edf_writer import write_edf
from analysis.simulation.recordings import simulate


@cache
def simulated_edf(duration_s=120, seed=1):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "simulated.edf"
        write_edf(simulate(duration_s=duration_s, seed=seed).recording, path)
        return path.read_bytes()


def table(names, duration_s=60, time=True):
    """A CSV file of two simulated belts under these column names."""
    signals = simulate(duration_s=duration_s, seed=2).recording.signals
    rows = [",".join(["time"] * time + list(names))]
    for i, pair in enumerate(zip(signals["ribcage"], signals["abdomen"], strict=True)):
        rows.append(",".join([f"{i / 50:.2f}"] * time + [f"{value:.4f}" for value in pair]))
    return "\n".join(rows).encode()
