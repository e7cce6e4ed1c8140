"""Each published method against its paper, on simulated signals."""

import json

import numpy as np
import pytest

from analysis.agreement.kappa import kappa_between
from analysis.errors import InputError
from analysis.features import peaks
from analysis.features.pause_threshold import REFERENCE_EFFORT_V
from analysis.features.shared import Features
from analysis.methods import aurea, calibration, fuzzy
from analysis.methods.clusters import Step, population_model
from analysis.methods.registry import METHODS
from analysis.recording import Recording
from analysis.simulation import population, thesis
from analysis.simulation.recordings import simulate_script
from analysis.tracks import Track
from tests.support.signals import labels_at, mixed, share_alike, share_of

QUIET = ("synchronous", 60)


def four_state_kappa(track, truth):
    return kappa_between([truth.relabelled({"sigh": None, "unknown": None}), track]).fleiss_kappa


def features_of(*script):
    return Features(simulate_script(script, seed=1).recording)


def test_the_strongest_filter_follows_the_sequence_of_thesis_figure_4_4():
    features = Features(thesis.frequency_steps(seed=0))
    ends_s = np.array(thesis.STEP_ENDS_S)
    middles = np.searchsorted(features.grid.times_ms, 500 * (ends_s + np.append(0, ends_s[:-1])))
    for belt in features.strongest_filter:
        assert belt[middles].tolist() == [1, 5, 12, 8, 2, 6, 7, 4, 9, 10, 11, 3, 13]


@pytest.mark.parametrize("seed", range(3))
def test_the_filter_bank_segments_thesis_figure_4_5(seed):
    simulation = thesis.breathing_and_movement(seed=seed)
    result = METHODS["filterbank"].run(Features(simulation.recording))
    assert labels_at(result.track, np.arange(4) * 15_000 + 7500).tolist() == ["breathing", "movement"] * 2
    assert share_alike(result.track, simulation.truth) > 0.8
    assert labels_at(result.details["band-abdomen"], [7500, 37_500]).tolist() == ["0.6–0.8 Hz", "0.45–0.65 Hz"]


def test_the_filter_bank_merges_and_drops_what_is_under_five_seconds():
    features = mixed()[1]
    raw, tidy = (METHODS["filterbank"].run(features, parameters={"shortest_s": s}).track for s in (0, 5))
    assert min(segment.duration_ms for segment in raw) < 1000
    assert min(segment.duration_ms for segment in list(tidy)[1:-1]) >= 5000


@pytest.mark.parametrize("name", ["online", "offline", "supervised", "aurea", "aurea2020"])
def test_a_four_state_method_agrees_with_simulated_labels(name):
    simulation, features = mixed(1800)
    assert four_state_kappa(METHODS[name].run(features).track, simulation.truth) >= 0.68


def test_offline_sets_its_pause_threshold_by_equation_5_17_unless_one_is_given():
    features = mixed()[1]
    volts = features.effort[1].astype(float) * REFERENCE_EFFORT_V
    gamma = -0.005 - 0.6902 * volts.mean() + 0.0148 * volts.max() + 0.1284 * volts.std() + 1.1686 * np.median(volts)
    used = METHODS["offline"].run(features, parameters={"pause_threshold_ribcage": 0.3}).parameters
    assert used["pause_threshold_abdomen"] == pytest.approx(gamma / REFERENCE_EFFORT_V)
    assert used["pause_threshold_ribcage"] == 0.3


def test_offline_warns_of_a_threshold_that_can_find_nothing():
    result = METHODS["offline"].run(mixed()[1], model={"coefficients": [-1, 0, 0, 0, 0]})
    assert "at or below zero" in result.warnings[0]
    assert "pause" not in result.track.seconds_by_label()


def test_offlines_flags_overlap_where_its_states_take_precedence():
    result = METHODS["offline"].run(mixed()[1])
    pause, movement, asynchrony = (
        labels_at(result.details[f"{name}-flag"], np.arange(0, 900_000, 80)) == name
        for name in ("pause", "movement", "asynchronous")
    )
    assert (pause & movement).any()
    assert not (movement & asynchrony).any()
    expected = np.select([pause, movement, asynchrony], ["pause", "movement", "asynchronous"], "synchronous")
    assert (labels_at(result.track, np.arange(0, 900_000, 80)) == expected).all()


@pytest.mark.parametrize("name", ["supervised", "breathing", "fuzzy", "aurea", "aurea2020"])
def test_a_model_fitted_to_one_recording_survives_json_and_works_on_another(name):
    method, (first, features), (second, other) = METHODS[name], mixed(1800), mixed(seed=2)
    sample = method.calibration.sample(features, first.truth, np.random.default_rng(0))
    assert len(sample.values) <= calibration.MOST_POINTS
    model = json.loads(json.dumps(method.calibration.fit([sample]), allow_nan=False))
    result = method.run(other, model=model)
    coarser = {"fuzzy": {"synchronous": "breathing", "asynchronous": "breathing", "pause": None}}
    coarser["breathing"] = dict.fromkeys(["pause", "movement"], "non-breathing")
    assert result.track != method.run(other).track
    assert four_state_kappa(result.track, second.truth.relabelled(coarser.get(name, {}))) > 0.65


def test_calibration_says_which_labels_are_missing():
    fitting, (simulation, features) = METHODS["supervised"].calibration, mixed()

    def fit(track):
        return fitting.fit([fitting.sample(features, track, np.random.default_rng(0))])

    model = fit(simulation.truth.relabelled({"asynchronous": None}))
    assert "phase_threshold" not in model["parameters"]
    assert "asynchronous" in model["warnings"][0]
    for track, cause in (
        (None, "from labels"),
        (Track.of([]), "no labelled"),
        (Track.of([(0, 9000, "pause")]), "Score more"),
    ):
        with pytest.raises(InputError, match=cause):
            fit(track)


def test_a_boundary_moves_towards_the_smaller_cluster_by_equation_7():
    step = Step((0,), centres=np.array([[0.0], [10.0]]), shares=np.array([0.1, 0.4]))
    assert step.takes(np.array([[1.9, 2.1]])).tolist() == [True, False]


def test_aurea_fits_many_recordings_and_has_both_cases():
    model = aurea.fit([mixed()[1], mixed(seed=2)[1]])
    simulation, features = mixed(seed=3)
    tracks = [aurea.predict(features, model, case=case) for case in "bc"]
    assert tracks[0] != tracks[1]
    assert min(four_state_kappa(track, simulation.truth) for track in tracks) >= 0.68


@pytest.mark.parametrize("name", ["aurea", "aurea2020"])
def test_a_fit_to_nothing_but_quiet_breathing_is_called_degenerate(name):
    assert "degenerate" in METHODS[name].run(features_of(QUIET, QUIET), parameters={"fit_to": "recording"}).warnings[0]


def test_the_stored_population_models_are_what_the_simulator_gives():
    features = mixed()[1]
    for name, model in population.fit_population().items():
        stored, fresh = (METHODS[name].run(features, model=one).track for one in (population_model(name), model))
        assert share_alike(stored, fresh) > 0.998


def test_autoregression_finds_a_sinusoids_frequency_on_either_side_of_a_quarter_turn():
    for frequency in (0.04, 0.08):
        wave = np.sin(2 * np.pi * frequency * np.arange(2000))
        magnitude, found = peaks.autoregression(wave, 16, np.array([100]), np.array([1900]))
        assert (magnitude[0], found[0]) == pytest.approx((1, frequency), rel=0.01)
    assert (
        peaks.autoregression(np.random.default_rng(0).normal(size=2000), 16, np.array([0]), np.array([2000]))[0] < 0.1
    )


def test_fuzzy_inference_follows_equations_3_to_5():
    values = METHODS["fuzzy"].values({"weight": 0.5, "normal_mean": 0.9, "normal_deviation": 0.1, "movement_mean": 0.5})
    # At 0.5 the AR memberships are e⁻⁸ and 1, so only peaks that are wholly normal outweigh them.
    assert fuzzy.is_movement(np.array([0.5, 0.5, 0.9]), np.array([0.96, 1.0, 0.1]), values).tolist() == [
        True,
        False,
        False,
    ]


def test_fuzzy_finds_breaths_apnea_and_movement_on_one_belt():
    script = [QUIET, ("pause", 16), QUIET, ("movement", 40), QUIET, ("pause", 6), QUIET]
    belt = simulate_script(script, seed=1).recording.signals["abdomen"]
    result = METHODS["fuzzy"].run(Features(Recording({"respiration": belt}, 50)))
    (apnea,) = (segment for segment in result.track if segment.label == "apnea")
    assert (apnea.onset_ms, apnea.end_ms) == pytest.approx((60_000, 76_000), abs=1000)
    assert share_of("movement", result.track, 136, 176) > 0.7
    breaths = result.series["breath_interval_s"]
    assert len(breaths.window(61_000, 75_000)) == 0
    assert 60 / breaths.median() == pytest.approx(result.series["rate_bpm"].median(), rel=0.1)
