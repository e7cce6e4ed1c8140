"""Small simulated files."""

import datetime
import io
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import edfio
import numpy as np

from analysis.formats.edf_writer import write_edf
from analysis.simulation.recordings import simulate, simulate_script


def edf_of(recording):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "simulated.edf"
        write_edf(recording, path)
        return path.read_bytes()


@cache
def simulated_edf(duration_s=120, seed=1):
    return edf_of(simulate(duration_s=duration_s, seed=seed).recording)


@cache
def one_belt_edf():
    recording = simulate(duration_s=120, seed=2).recording
    return edf_of(replace(recording, signals={"abdomen": recording.signals["abdomen"]}))


def table(names, duration_s=60, time=True):
    """A CSV file of two simulated belts under these column names."""
    signals = simulate(duration_s=duration_s, seed=2).recording.signals
    rows = [",".join(["time"] * time + list(names))]
    for i, pair in enumerate(zip(signals["ribcage"], signals["abdomen"], strict=True)):
        rows.append(",".join([f"{i / 50:.2f}"] * time + [f"{value:.4f}" for value in pair]))
    return "\n".join(rows).encode()


@cache
def identified_edf(duration_s=60, spare_hz=1):
    """A file that starts at 22:30, with a made-up name in every field that can hold one. A spare channel adds bulk."""
    signals = [
        edfio.EdfSignal(samples.astype(float), 50, label=role, transducer_type="Menabrea", prefiltering="Menabrea")
        for role, samples in simulate(duration_s=duration_s, seed=3).recording.signals.items()
    ]
    edfio.Edf(
        [*signals, edfio.EdfSignal(np.arange(duration_s * spare_hz) % 977.0, spare_hz, label="Spare")],
        patient=edfio.Patient(name="Lovelace", birthdate=datetime.date(2021, 3, 4)),
        recording=edfio.Recording(startdate=datetime.date(2021, 5, 6), investigator_technician_code="Babbage"),
        starttime=datetime.time(22, 30),
        annotations=[edfio.EdfAnnotation(10, 5, "Central apnea"), edfio.EdfAnnotation(20, 1, "Nurse Somerville")],
    ).write(content := io.BytesIO())
    return content.getvalue()


@cache
def apneic_edf():
    """240 s, with a central apnea at 70 s and one after a sigh at 157 s."""
    script = [("synchronous", 70), ("pause", 25), ("synchronous", 60), ("sigh", 2), ("pause", 12), ("synchronous", 71)]
    with tempfile.TemporaryDirectory() as folder:
        write_edf(simulate_script(script, seed=1).recording, path := Path(folder) / "simulated.edf")
        return path.read_bytes()
