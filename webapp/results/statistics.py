"""Test statistics and breathing frequencies of one stretch, computed from the samples around it when asked."""

from analysis.errors import InputError
from analysis.features.rate import Frequency, frequencies
from analysis.features.shared import Features, Settings
from analysis.features.statistics import statistic_named
from analysis.profiles import profile_named
from analysis.recording import WORKING_RATE_HZ
from analysis.recording import Recording as Signals
from analysis.series import Series
from webapp.recordings import working_copy
from webapp.recordings.models import Recording
from webapp.results.events import traces_of

LONGEST_S = 2 * 3600
_CONTEXT_S = 720.0
"""The longest memory of a statistic is 10 min."""
_ALIGNMENT_S = 182
"""A whole number of thinned points in every profile, so that they fall where the analysis had them."""


def _around(recording: Recording, start_s: float, end_s: float) -> tuple[Features, int]:
    """The features of a part of the recording, and when that part starts, in milliseconds."""
    units, profile = traces_of(recording).belt_units, profile_named(recording.study.profile)
    start_s, end_s = (min(max(time_s, 0), recording.duration_s or 0) for time_s in (start_s, end_s))
    if end_s - start_s > LONGEST_S:
        raise InputError(f"Statistics are given for at most {LONGEST_S // 3600} h at a time. Zoom in.")
    context_s = _CONTEXT_S / profile.tempo
    first_s = max(start_s - context_s, 0) // _ALIGNMENT_S * _ALIGNMENT_S
    window = working_copy.read_samples(recording, first_s, end_s + context_s)
    features = Features(Signals(window.signals, WORKING_RATE_HZ), profile, Settings(belt_units=units))
    return features, round(1000 * first_s)


def statistic_between(recording: Recording, name: str, start_s: float, end_s: float) -> Series:
    """`name` is one of `STATISTICS`, `rate_bpm` or `pulse_bpm`."""
    if name == "rate_bpm":
        series = traces_of(recording).rates
    elif name == "pulse_bpm":
        if (pulse := traces_of(recording).evidence.pulse_bpm) is None:
            raise InputError("The recording has no pulse waveform (PPG).")
        series = pulse
    else:
        features, offset_ms = _around(recording, start_s, end_s)
        part = statistic_named(name).series(features)
        series = Series(part.times_ms + offset_ms, part.values)
    return series.window(round(1000 * start_s), round(1000 * end_s))


def frequencies_between(recording: Recording, start_s: float, end_s: float) -> list[Frequency]:
    features, offset_ms = _around(recording, start_s, end_s)
    return frequencies(features, round(1000 * start_s) - offset_ms, round(1000 * end_s) - offset_ms)
