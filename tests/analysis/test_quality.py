import numpy as np
import pytest

from analysis.errors import InputError
from analysis.formats.loading import REVERSED_POLARITY, read_recording
from analysis.pipeline import analyse
from analysis.quality import quality_of
from analysis.recording import Recording
from tests.support.writers import belts, write_csv


@pytest.mark.parametrize("rate_hz", [25, 50, 128])
def test_flat_clipped_and_missing_time_survive_resampling(tmp_path, rate_hz):
    samples = belts(60, rate_hz)
    samples[10 * rate_hz : 20 * rate_hz, 0] = 0.25
    samples[30 * rate_hz : 35 * rate_hz, 0] = np.nan
    rail = samples[:, 1].max() / 2**0.5  # A sine is beyond it for half of the time.
    samples[:, 1] = samples[:, 1].clip(-rail, rail)
    channels = quality_of(read_recording(write_csv(tmp_path, samples, rate_hz))).channels
    assert vars(channels["ribcage"]) == pytest.approx({"flat_s": 10, "clipped_s": 0, "missing_s": 5}, abs=0.1)
    assert vars(channels["abdomen"]) == pytest.approx({"flat_s": 0, "clipped_s": 30, "missing_s": 0}, rel=0.1)


def test_a_belt_wired_upside_down_is_warned_of_until_it_is_flipped(tmp_path):
    path = write_csv(tmp_path, belts(60) * [1, -1], 50)
    assert read_recording(path).warnings == (REVERSED_POLARITY,)
    assert read_recording(path, flipped=["abdomen"]).warnings == ()


def test_a_spell_of_paradoxical_breathing_is_not_taken_for_wiring():
    ribcage, abdomen = belts(120).T
    abdomen[:3000] *= -1
    assert not quality_of(Recording({"ribcage": ribcage, "abdomen": abdomen}, 50)).reversed_polarity_suspected


@pytest.mark.parametrize("duration_s", [0.04, 1, 10])
def test_a_very_short_recording_gives_a_result_or_says_that_it_is_too_short(tmp_path, duration_s):
    try:
        results = analyse(read_recording(write_csv(tmp_path, belts(duration_s), 50))).results.values()
        answer = {int(result.track.ends_ms[-1]) for result in results}
    except InputError as error:
        answer = str(error)
    assert answer == {duration_s * 1000} or "too short" in answer


def test_a_jump_in_time_is_no_data_for_every_method(tmp_path):
    lines = (path := write_csv(tmp_path, belts(120), 50)).read_text().splitlines()
    path.write_text("\n".join(lines[:2501] + lines[3501:]))
    for result in analyse(read_recording(path)).results.values():
        assert list(result.track.window(50_000, 70_000)) == [(50_000, 20_000, "no-data")]
