import numpy as np
import pytest

from analysis.errors import InputError
from analysis.pipeline import analyse
from analysis.recording import Recording
from analysis.simulation.recordings import simulate


def belts(duration_s=300):
    signals = simulate(duration_s=duration_s, seed=3).recording.signals
    return {role: signals[role].astype(float) for role in ("ribcage", "abdomen")}


def test_a_gap_is_no_data_in_a_contiguous_track():
    signals = belts()
    signals["abdomen"][5000:6000] = np.nan
    for result in analyse(Recording(signals, 50)).results.values():
        assert (100_000, 20_000, "no-data") in list(result.track)
        assert [*result.track.onsets_ms, 300_000] == [0, *result.track.ends_ms]


def test_a_very_short_recording_is_refused():
    with pytest.raises(InputError, match="too short"):
        analyse(Recording({role: x[:50] for role, x in belts().items()}, 50))


def test_a_method_that_needs_two_belts_says_so():
    with pytest.raises(InputError, match="ribcage and an abdomen"):
        analyse(Recording({"respiration": belts()["abdomen"]}, 50), methods=["offline"])
