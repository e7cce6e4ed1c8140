"""EDF+: a track's annotations alone, or with the signals."""

import io
import math
import re

import edfio
import numpy as np

from analysis.arrays import Floats, true_runs
from analysis.channels import SPO2
from analysis.formats.exports.export import Export
from analysis.labels import NO_DATA
from analysis.recording import Recording
from analysis.tracks import Track

_LARGEST_FRACTION = 1.02
"""Some oximeters give SpO2 from 0 to 1."""


def _annotations(track: Track) -> list[edfio.EdfAnnotation]:
    """Control characters delimit annotations, so a label cannot hold them."""
    return [
        edfio.EdfAnnotation(onset / 1000, ms / 1000, re.sub(r"[\x00-\x1f]", " ", label)) for onset, ms, label in track
    ]


def _written(edf: edfio.Edf) -> bytes:
    output = io.BytesIO()
    edf.write(output)
    return output.getvalue()


def annotations_as_edf(export: Export) -> bytes:
    # A file must hold something, so an empty track gets a mark without a duration.
    return _written(edfio.Edf([], annotations=_annotations(export.track) or [edfio.EdfAnnotation(0, None, "unscored")]))


def _signal(role: str, samples: Floats, rate_hz: float) -> edfio.EdfSignal:
    """The header has eight characters for each end of the range, so tiny or huge values get a power of ten."""
    known = samples[np.isfinite(samples)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    size = max(abs(low), abs(high))
    power = 0 if size == 0 or 0.1 <= size < 1e6 else math.floor(math.log10(size))
    values = np.where(np.isfinite(samples), samples, low).astype(np.float64) / 10.0**power
    unit = f"x1e{power}" if power else "%" if role == SPO2 and high > _LARGEST_FRACTION else ""
    return edfio.EdfSignal(values, rate_hz, label=role, physical_dimension=unit)


def signals_as_edf(recording: Recording, track: Track) -> bytes:
    """EDF+C, which every viewer opens, in records of one second.

    Missing samples hold the channel's lowest value, and are marked `no-data`, or `no-data@@CHANNEL` for one channel.
    """
    count = round(math.ceil(recording.duration_s) * recording.rate_hz)
    padded = {role: np.pad(x, (0, count - len(x)), constant_values=np.nan) for role, x in recording.signals.items()}
    gaps = np.logical_and.reduce([~np.isfinite(x) for x in padded.values()])
    missing = {NO_DATA: gaps} | {f"{NO_DATA}@@{role}": ~np.isfinite(x) & ~gaps for role, x in padded.items()}
    marks = [
        edfio.EdfAnnotation(round(first / recording.rate_hz, 6), round((last - first) / recording.rate_hz, 6), text)
        for text, mask in missing.items()
        for first, last in true_runs(mask)
    ]
    signals = [_signal(role, samples, recording.rate_hz) for role, samples in padded.items()]
    return _written(edfio.Edf(signals, annotations=[*marks, *_annotations(track.relabelled({NO_DATA: None}))]))
