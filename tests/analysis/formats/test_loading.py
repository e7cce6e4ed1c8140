import datetime

import edfio
import numpy as np
import pytest
import scipy.io

from analysis.errors import InputError, NeedsChannels
from analysis.formats.annotations.registry import read_labels
from analysis.formats.loading import read_recording
from analysis.formats.registry import open_source
from tests.support.files import table


def test_channels_at_other_rates_are_resampled_without_aliasing(tmp_path):
    fast, slow = np.arange(60 * 256) / 256, np.arange(60 * 10) / 10
    signals = [
        edfio.EdfSignal(np.sin(2 * np.pi * fast) + np.sin(2 * np.pi * 49 * fast), 256, label="Thor"),
        edfio.EdfSignal(np.sin(2 * np.pi * slow), 10, label="Abd"),
    ]
    edfio.Edf(signals).write(tmp_path / "a.edf")
    for samples in read_recording(tmp_path / "a.edf").signals.values():
        assert samples[100:-100] == pytest.approx(np.sin(2 * np.pi * np.arange(3000) / 50)[100:-100], abs=0.01)


def test_a_jump_in_time_is_a_gap(tmp_path):
    lines = table(["RC", "AB"]).splitlines()
    (tmp_path / "a.csv").write_bytes(b"\n".join(lines[:1001] + lines[1501:]))
    assert np.flatnonzero(~read_recording(tmp_path / "a.csv").recorded()).tolist() == list(range(1000, 1500))


def test_a_rate_is_never_guessed(tmp_path):
    (tmp_path / "a.csv").write_bytes(table(["RC", "AB"], time=False))
    with pytest.raises(NeedsChannels, match="sampling rate"):
        read_recording(tmp_path / "a.csv")
    assert read_recording(tmp_path / "a.csv", rate_hz=25).duration_s == 120


def test_an_unknown_channel_lists_the_files_own(tmp_path):
    (tmp_path / "a.csv").write_bytes(table(["RC", "AB"]))
    with pytest.raises(InputError, match="'RC'"):
        read_recording(tmp_path / "a.csv", channels={"ribcage": "Thor"})


WAVE = np.sin(np.arange(3000) / 10)


def test_a_matlab_vector_of_times_has_the_unit_in_its_name(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"time_min": np.arange(3000) / 600, "thorax": WAVE})
    assert read_recording(tmp_path / "a.mat").duration_s == 300


@pytest.mark.parametrize("name", ["fs_spo2", "SpO2_Fs"])
def test_a_matlab_variable_may_have_a_rate_of_its_own(tmp_path, name):
    scipy.io.savemat(tmp_path / "a.mat", {"fs": 50, name: 1, "thorax": WAVE, "spo2": np.full(60, 97.0)})
    assert read_recording(tmp_path / "a.mat").signals["spo2"].tolist() == [97] * 3000


def test_matlab_variables_are_aligned_by_their_own_times(tmp_path):
    times = np.arange(3000) / 50
    scipy.io.savemat(tmp_path / "a.mat", {"x": {"t": times, "v": WAVE}, "y": {"t": times + 5, "v": WAVE}})
    signals = read_recording(tmp_path / "a.mat", channels={"ribcage": "x/v", "abdomen": "y/v"}).signals
    assert np.flatnonzero(np.isnan(signals["abdomen"])).tolist() == list(range(250))


def test_a_slow_channel_that_was_read_at_the_others_rate_is_warned_of(tmp_path):
    rows = (f"{value:.3f},{97 if i < 60 else ''}" for i, value in enumerate(WAVE))
    (tmp_path / "a.csv").write_text("\n".join(["Thorax,SpO2", *rows]))
    (warning,) = read_recording(tmp_path / "a.csv", rate_hz=50).warnings
    assert "spo2 channel ends long before" in warning


def test_an_edf_plus_clock_keeps_its_fraction_of_a_second(tmp_path):
    edfio.Edf(
        [edfio.EdfSignal(WAVE, 50, label="Thor")],
        starttime=datetime.time(22, 0, 0, 750_000),
        annotations=[edfio.EdfAnnotation(10, 5, "pause")],
    ).write(path := tmp_path / "a.edf")
    assert open_source(path).clock_s == read_labels(path).clock_s == 79_200.75
    assert list(read_labels(path).track) == [(10_000, 5000, "pause")]
