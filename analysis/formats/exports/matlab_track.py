"""A track as MAT, with the variables of the thesis's Offline tool and ApneaScore, and of RIPScore."""

import io
import math

import numpy as np
import scipy

from analysis.arrays import Floats, Ints
from analysis.formats.annotations.ripscore import PATTERNS
from analysis.formats.exports.export import Export
from analysis.labels import APNEA, ASYNCHRONOUS, BREATHING, MOVEMENT, PAUSE, SIGH, SYNCHRONOUS, UNKNOWN
from analysis.recording import WORKING_RATE_HZ
from analysis.tracks import Track

_EPOCH = round(30 * WORKING_RATE_HZ)
_DETECTORS = {"PauseDetect": (PAUSE, APNEA), "MvtDetect": (MOVEMENT,), "AsynchDetect": (ASYNCHRONOUS,)}
_THRESHOLDS = {
    "ThresPauseRC": "pause_threshold_ribcage",
    "ThresPauseAB": "pause_threshold_abdomen",
    "ThresAsynch": "phase_threshold",
    "ThresMvtRC": "movement_threshold",
    "ThresMvtAB": "movement_threshold",
}
_STAT = {
    "Asynchrony": (ASYNCHRONOUS,),
    "Pause": (PAUSE, APNEA),
    "Movement": (MOVEMENT,),
    "NormBreath": (SYNCHRONOUS, BREATHING),
    "Other": (UNKNOWN, "other"),
}
_VS = {
    **{name: (name.lower(),) for name in ("Glitch", "Odd", "Poor", "None", "Break", "Tech")},
    "Sigh": (SIGH,),
    "OA": ("obstructive-apnea",),
    "OH": ("obstructive-hypopnea",),
    "Sat": ("desaturation",),
    "MixedApnea": ("mixed-apnea",),
    "CA": ("central-apnea",),
    "PSA": ("post-sigh-apnea",),
}


def _sample_spans(track: Track, labels: tuple[str, ...]) -> list[list[int]]:
    """Half-open, from 0."""
    chosen = np.isin(track.codes, [code for code, label in enumerate(track.labels) if label in labels])
    spans = np.round(np.column_stack([track.onsets_ms, track.ends_ms])[chosen] * WORKING_RATE_HZ / 1000).astype(int)
    return list(spans[spans[:, 1] > spans[:, 0]].tolist())


def _flags(spans: list[list[int]], count: int) -> np.ndarray:
    flags = np.zeros((count, 1), bool)
    for first, last in spans:
        flags[first:last] = True
    return flags


def _by_epoch(spans: list[list[int]], count: int) -> Floats:
    """A row for each 30 s, of first and last sample numbers from 1. It widens past 12 columns rather than lose any."""
    rows: list[list[int]] = [[] for _ in range(math.ceil(count / _EPOCH))]
    for first, last in spans:
        for epoch in range(first // _EPOCH, min((last - 1) // _EPOCH + 1, len(rows))):
            rows[epoch] += [max(first, epoch * _EPOCH) + 1, min(last, (epoch + 1) * _EPOCH)]
    table = np.zeros((len(rows), max([12, *map(len, rows)])))
    for target, row in zip(table, rows, strict=True):
        target[: len(row)] = row
    return table


def _scoring(track: Track) -> dict[str, object]:
    """A label that RIPScore lacks gets a code from 100 on, and `Labels` names those codes in order."""
    known = {label: code for code, label in PATTERNS.items()}
    others = [label for label in track.labels if label not in known]
    known |= {label: 100 + number for number, label in enumerate(others)}
    codes: Ints = np.array([known[label] for label in track.labels], np.int64)[track.codes]
    events = np.column_stack([track.onsets_ms / 1000, track.ends_ms / 1000, codes, np.zeros(len(track))])
    return {"Events": events, "Labels": np.frombuffer("\0".join(others).encode(), np.uint8)}


def track_as_mat(export: Export) -> bytes:
    track, count = export.track, round(export.duration_s * WORKING_RATE_HZ)
    variables: dict[str, object] = {"Fs": WORKING_RATE_HZ, "SCORING": _scoring(track)}
    for name, labels in _DETECTORS.items():
        variables[name] = _flags(_sample_spans(export.detectors.get(labels[0], track), labels), count)
    variables |= {name: export.parameters.get(parameter, np.nan) for name, parameter in _THRESHOLDS.items()}
    for name, fields in (("STAT", _STAT), ("VS", _VS)):
        variables[name] = {field: _by_epoch(_sample_spans(track, labels), count) for field, labels in fields.items()}
    output = io.BytesIO()
    scipy.io.savemat(output, variables, do_compression=True)
    return output.getvalue()
