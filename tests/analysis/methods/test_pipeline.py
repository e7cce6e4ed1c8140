"""What must hold for every method."""

import json
from functools import cache

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import signal

from analysis.errors import InputError
from analysis.features import grid
from analysis.features.shared import Features, Settings
from analysis.methods.registry import METHODS
from analysis.pipeline import analyse
from analysis.profiles import PROFILES
from analysis.recording import Recording
from analysis.simulation.recordings import simulate, simulate_script
from tests.support.signals import changed, mixed, share_alike, share_of


@cache
def plain(duration_s=300):
    recording = simulate(duration_s=duration_s, seed=3).recording
    return recording, analyse(recording)


def assert_valid(analysis):
    json.dumps(analysis.summary(), allow_nan=False)
    for name, result in analysis.results.items():
        assert [*result.track.onsets_ms, round(analysis.duration_s * 1000)] == [0, *result.track.ends_ms]
        assert set(result.track.seconds_by_label()) <= {*METHODS[name].labels, "no-data"}
        json.dumps(result.model, allow_nan=False)


def test_two_belts_run_all_nine_methods_and_one_belt_runs_two():
    recording, analysis = plain()
    assert len(analysis.results) == 9
    assert analysis.events_from == "eupnea"
    alone = analyse(Recording({"respiration": recording.signals["abdomen"]}, 50))
    assert list(alone.results) == ["fuzzy", "filterbank"]
    with pytest.raises(InputError, match="ribcage and an abdomen"):
        analyse(Recording({"respiration": recording.signals["abdomen"]}, 50), methods=["offline"])


@settings(max_examples=8)
@given(st.sampled_from(["ribcage", "abdomen"]), st.floats(-5, 4), st.floats(-1000, 1000))
@example("ribcage", -5, 1000)
@example("abdomen", 4, -1000)
def test_labels_do_not_depend_on_a_belts_gain_or_offset(role, exponent, offset):
    recording, expected = plain()
    found = analyse(changed(recording, **{role: recording.signals[role] * 10**exponent + offset}))
    for name in METHODS:
        assert share_alike(found.results[name].track, expected.results[name].track) >= 0.99, name


@settings(max_examples=40)
@given(
    count=st.integers(1, 3000),
    holes=st.lists(
        st.tuples(st.integers(0, 3000), st.integers(1, 600), st.sampled_from([np.nan, 0.0, 7.0])), max_size=4
    ),
    roles=st.sets(st.sampled_from(["ribcage", "abdomen", "ppg", "spo2"]), min_size=1),
    profile=st.sampled_from(list(PROFILES)),
)
@example(3000, [(0, 3000, 0.0)], {"ribcage", "abdomen", "ppg", "spo2"}, "infant")
@example(3000, [(0, 3000, 7.0)], {"ribcage"}, "adult")
@example(3000, [(0, 3000, np.nan)], {"ppg", "spo2"}, "infant")
@example(3000, [(0, 3000, np.nan)], {"abdomen"}, "infant")
@example(250, [], {"ppg"}, "infant")
def test_flat_short_and_gapped_input_gives_valid_tracks_or_a_clear_error(count, holes, roles, profile):
    signals = {role: samples[:count].copy() for role, samples in plain()[0].signals.items()}
    for role in roles:
        for start, length, value in holes:
            signals[role][start : start + length] = value
    recorded = np.isfinite(signals["ribcage"] + signals["abdomen"])
    longest = max(map(len, "".join("x" if one else " " for one in recorded).split()), default=0)
    if longest < 250 / PROFILES[profile].tempo:
        with pytest.raises(InputError, match="too short"):
            analyse(Recording(signals, 50), profile=PROFILES[profile])
    else:
        assert_valid(analyse(Recording(signals, 50), profile=PROFILES[profile]))


def test_a_gap_is_no_data_and_nothing_is_filtered_across_it():
    recording, _ = plain()
    abdomen = recording.signals["abdomen"].copy()
    abdomen[5000:6000] = np.nan
    analysis = analyse(changed(recording, abdomen=abdomen))
    assert_valid(analysis)
    abdomen[6000:] += 50
    stepped = analyse(changed(recording, abdomen=abdomen))
    for name, result in analysis.results.items():
        assert (100_000, 20_000, "no-data") in list(result.track)
        assert share_alike(result.track, stepped.results[name].track) >= 0.99, name


@pytest.mark.parametrize("rate_hz", [20, 128])
def test_any_sampling_rate_gives_nearly_the_same_labels(rate_hz):
    recording = simulate_script(
        [("synchronous", 60), ("pause", 12), ("synchronous", 40), ("asynchronous", 30)], seed=1
    ).recording
    other = Recording(
        {role: signal.resample_poly(recording.signals[role], rate_hz, 50, padtype="edge") for role in recording.belts},
        rate_hz,
    )
    expected, found = (
        analyse(Recording({role: recording.signals[role] for role in recording.belts}, 50)),
        analyse(other),
    )
    assert_valid(found)
    for name in METHODS:
        assert share_alike(found.results[name].track, expected.results[name].track) >= 0.97, name


def test_thinned_pieces_agree_with_the_full_rate_in_one_piece(monkeypatch):
    recording = mixed()[0].recording
    full = Features(recording, settings=Settings(thinned=False))
    expected = {name: method.run(full).track for name, method in METHODS.items()}
    monkeypatch.setattr(grid, "_PIECE_S", 200.0)
    pieces = Features(recording)
    for name, method in METHODS.items():
        assert share_alike(method.run(pieces).track, expected[name]) >= 0.98, name


@pytest.mark.parametrize("profile", PROFILES.values(), ids=PROFILES)
def test_every_method_finds_regular_breathing_in_its_profile(profile):
    analysis = analyse(simulate_script([("synchronous", 300)], seed=1, profile=profile).recording, profile=profile)
    for name, result in analysis.results.items():
        assert max(share_of(label, result.track, 0, 300) for label in ("synchronous", "breathing")) > 0.95, name
    assert 36 < analysis.median_rate_bpm / profile.tempo < 60
    assert not [warning for warning in analysis.warnings if "outside" in warning]


@pytest.mark.parametrize(("subject", "chosen"), [("adult", "infant"), ("infant", "adult")])
def test_a_rate_outside_the_profiles_band_is_warned_of(subject, chosen):
    recording = simulate_script([("synchronous", 200)], seed=1, profile=PROFILES[subject]).recording
    warnings = analyse(recording, profile=PROFILES[chosen], methods=["fuzzy"]).warnings
    assert any(f"outside the {chosen} profile's band" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"parameters": {"offline": {"phase_threshold": 1.5}}}, "from 0 to 1, not 1.5"),
        ({"parameters": {"offline": {"phase_threshold": float("nan")}}}, "not nan"),
        ({"parameters": {"offline": {"phase_threshold": True}}}, "not True"),
        ({"parameters": {"offline": {"phase": 0.5}}}, "no parameter 'phase'"),
        ({"parameters": {"aurea": {"case": "d"}}}, "one of b, c"),
        ({"parameters": {"nothing": {}}}, "no method 'nothing'"),
        ({"models": {"aurea": {"cases": {"c": [{}, {}, {}]}}}}, "not a model of aurea"),
        ({"models": {"aurea2020": {"median": "x"}}}, "not a model of aurea2020"),
        ({"models": {"offline": {"coefficients": [1]}}}, "five numbers"),
        ({"models": {"breathing": [1]}}, "JSON object"),
    ],
)
def test_bad_parameters_and_models_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        analyse(plain(60)[0], **arguments)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_method_runs_at_both_ends_of_every_parameters_range(method):
    for duration_s in (10, 60):
        features = Features(simulate(duration_s=duration_s, seed=3).recording)
        for parameter in method.parameters:
            for value in parameter.choices or (parameter.low, parameter.high):
                result = method.run(features, parameters={parameter.name: value})
                assert sum(result.track.seconds_by_label().values()) == pytest.approx(duration_s)


def test_what_could_not_be_looked_for_is_warned_of_and_has_no_rate():
    recording = simulate_script([("synchronous", 120)], seed=1).recording
    whole = analyse(recording, methods=["eupnea"])
    assert whole.warnings == ()
    assert None not in whole.events.per_hour().values()

    lone = analyse(Recording({"abdomen": recording.signals["abdomen"]}, recording.rate_hz))
    assert [kind for kind, rate in lone.events.per_hour().items() if rate is None] == ["desaturation", "bradycardia"]
    for told in ("only pauses of 10 s or more", "no SpO2 reading, so", "no pulse from a PPG, so"):
        assert any(told in warning for warning in lone.warnings)

    spo2 = np.where(np.arange(len(recording)) < len(recording) / 2, recording.signals["spo2"], 0)
    warnings = analyse(changed(recording, spo2=spo2), methods=["eupnea"]).warnings
    assert "no SpO2 reading for 50 % of the usable time" in warnings[0]
