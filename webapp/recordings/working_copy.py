"""The working copy: a recording's mapped channels in one file that can be read by time window.

Format 1 is little-endian float32, a column for each role, NaN where nothing was recorded. First come the samples
at 50 Hz, a row each. Then comes the overview: for every second, a row of minima and a row of maxima.
"""

import math
import tempfile
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.channels import BELTS, SPO2
from analysis.recording import WORKING_RATE_HZ
from analysis.recording import Recording as Signals
from webapp.files import services as files
from webapp.files.models import StoredFile
from webapp.recordings.models import Recording
from webapp.web.errors import Conflict

_SECOND = round(WORKING_RATE_HZ)
_MOST_POINTS = 6000
_LONGEST_FROM_SAMPLES_S = 3000


@dataclass(frozen=True, eq=False)
class Window:
    start_s: float
    step_s: float
    thinned: bool
    """If so, the values are the minimum and the maximum of each stretch in turn."""
    signals: dict[str, Floats]


def _extremes(rows: Floats, size: int) -> Floats:
    starts = np.arange(0, len(rows), size)
    both = np.stack([np.fmin.reduceat(rows, starts), np.fmax.reduceat(rows, starts)], axis=1)
    return both.reshape(-1, rows.shape[1])


def write(signals: Signals) -> StoredFile:
    """An hour at a time, so that memory never holds a second copy of the signals."""
    overview, step = [], 3600 * _SECOND
    with tempfile.TemporaryFile() as file:
        for at in range(0, len(signals), step):
            rows = np.column_stack([x[at : at + step] for x in signals.signals.values()]).astype("<f4", copy=False)
            file.write(rows.tobytes())
            overview.append(_extremes(rows, _SECOND).tobytes())
        file.writelines(overview)
        return files.write(file, folder="working")


def usual_excursions(signals: Signals) -> dict[str, float]:
    """Half of each waveform's median range over 5 s, where it moves at all."""
    scales = {}
    for role, samples in signals.signals.items():
        if role != SPO2:
            lows, highs = _extremes(samples[:, None], 5 * _SECOND).reshape(-1, 2).T
            ranges = (highs - lows)[highs > lows]
            scales[role] = float(np.median(ranges)) / 2 if len(ranges) else 1.0
    return scales


def _rows(recording: Recording, first: int, last: int) -> Floats:
    if recording.working_copy is None:
        raise Conflict("The recording has not been imported yet.")
    width = len(recording.working_roles)
    raw = files.read(recording.working_copy, start=4 * width * first, length=4 * width * (last - first))
    return np.frombuffer(raw, "<f4").reshape(-1, width)


def _sample_count(recording: Recording) -> int:
    return round((recording.duration_s or 0) * WORKING_RATE_HZ)


def _by_role(recording: Recording, rows: Floats) -> dict[str, Floats]:
    return dict(zip(recording.working_roles, np.ascontiguousarray(rows.T), strict=True))


def read_all(recording: Recording) -> Signals:
    return Signals(_by_role(recording, _rows(recording, 0, _sample_count(recording))), WORKING_RATE_HZ)


def read_samples(recording: Recording, start_s: float, end_s: float) -> Window:
    """Every sample between two times, as far as the recording reaches."""
    count = _sample_count(recording)
    first = min(max(round(start_s * _SECOND), 0), count)
    rows = _rows(recording, first, min(max(round(end_s * _SECOND), first), count))
    return Window(first / _SECOND, 1 / _SECOND, False, _by_role(recording, rows))


def read_window(recording: Recording, start_s: float, end_s: float) -> Window:
    """The signals between two times, thinned to their extremes if there are more than can be drawn."""
    count = _sample_count(recording)
    start_s, end_s = (min(max(time_s, 0), count / _SECOND) for time_s in (start_s, end_s))
    if (end_s - start_s) * _SECOND <= _MOST_POINTS:
        return read_samples(recording, start_s, end_s)
    if end_s - start_s <= _LONGEST_FROM_SAMPLES_S:
        first = round(start_s * _SECOND)
        rows, start_s, row_s = _rows(recording, first, round(end_s * _SECOND)), first / _SECOND, 1 / _SECOND
    else:
        rows, start_s, row_s = (
            _rows(recording, count + 2 * int(start_s), count + 2 * math.ceil(end_s)),
            int(start_s),
            0.5,
        )
    size = 2 * math.ceil(len(rows) / _MOST_POINTS)
    return Window(start_s, size * row_s / 2, True, _by_role(recording, _extremes(rows, size)))


def as_json(samples: Floats, scale: float = 1.0) -> list[float | None]:
    """Rounded to a ten-thousandth of `scale`, with null for NaN."""
    digits = 4 - math.floor(math.log10(scale))
    values: list[float | None] = np.round(samples.astype(np.float64), digits).tolist()
    for index in np.flatnonzero(np.isnan(samples)).tolist():
        values[index] = None
    return values


def recorded_seconds(recording: Recording) -> Bools:
    """For each second, whether some belt has a sample in it."""
    count = _sample_count(recording)
    minima = _rows(recording, count, count + 2 * math.ceil(count / _SECOND))[::2]
    return np.asarray(np.isfinite(minima[:, [role in BELTS for role in recording.working_roles]]).any(axis=1))
