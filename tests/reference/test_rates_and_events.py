import pytest

from analysis.formats.loading import read_recording
from analysis.pipeline import analyse
from analysis.profiles import PROFILES
from benchmarks import reference


def test_median_rates(reference_data):
    for name, (recording, profile, right_bpm) in reference.rated_recordings(reference_data).items():
        allowed = 2 if name == "bidmc" else 0.1 * right_bpm
        assert analyse(recording, profile=profile).median_rate_bpm == pytest.approx(right_bpm, abs=allowed), name


def test_an_adults_obstructive_apneas(reference_data):
    recording = read_recording(reference_data / "adult-apnea/signals.edf")
    events = analyse(recording, profile=PROFILES["adult"], methods=["eupnea"]).events
    found, scored, false = reference.adult_apnea_score(events, reference_data)
    assert scored == 8
    assert found >= 7
    assert false <= 1


@pytest.mark.parametrize("profile", PROFILES.values(), ids=PROFILES)
def test_belts_that_only_drift_have_no_usable_signal_and_no_apnea(reference_data, profile):
    analysis = analyse(reference.no_breathing(reference_data), profile=profile)
    assert (analysis.events.events, analysis.usable_s, analysis.median_rate_bpm) == ((), 0, None)
    assert any("no usable signal" in warning for warning in analysis.warnings)
    assert list(analysis.results["eupnea"].track.seconds_by_label()) == ["unknown"]
