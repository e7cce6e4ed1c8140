import numpy as np
import pytest

from analysis.agreement.kappa import kappa_between
from analysis.features.shared import Features
from analysis.methods.registry import METHODS
from analysis.methods.smoothing import posterior
from analysis.pipeline import analyse
from analysis.profiles import PROFILES
from analysis.simulation.recordings import simulate_script
from tests.support.signals import changed, labels_at, mixed, share_of

QUIET = ("synchronous", 60)
LENGTHS_S = (15, 21, 45, 90)


def with_long_pauses(profile="infant", noise=0.02):
    script = [part for length_s in LENGTHS_S for part in (("synchronous", 90), ("pause", length_s))]
    simulation = simulate_script([*script, QUIET], seed=2, profile=PROFILES[profile], noise=noise)
    return simulation.recording, [segment for segment in simulation.truth if segment.label == "pause"]


def analysed(recording, profile="infant"):
    analysis = analyse(recording, profile=PROFILES[profile], methods=["eupnea"])
    return analysis, analysis.results["eupnea"].track, [e for e in analysis.events.events if e.kind.endswith("apnea")]


def test_it_gives_all_six_patterns_and_is_surer_where_it_is_right():
    simulation, features = mixed(1800)
    result = METHODS["eupnea"].run(features)
    assert len(result.track.seconds_by_label()) == 6
    assert kappa_between([simulation.truth, result.track]).fleiss_kappa > 0.9
    confidence = result.series["confidence"]
    assert confidence.times_ms.tolist() == result.track.onsets_ms.tolist()
    assert ((confidence.values >= 0) & (confidence.values <= 1 + 1e-6)).all()
    middles = (result.track.onsets_ms + result.track.ends_ms) // 2
    right = labels_at(result.track, middles) == labels_at(simulation.truth, middles)
    assert confidence.values[right].mean() > confidence.values[~right].mean() + 0.1


@pytest.mark.parametrize(("label", "length_s"), [("pause", 2), ("sigh", 1.8), ("asynchronous", 4)])
def test_it_finds_short_patterns(label, length_s):
    _, track, _ = analysed(simulate_script([QUIET, (label, length_s), QUIET], seed=1).recording)
    assert share_of(label, track, 60, 60 + length_s) > 0.7
    assert track.seconds_by_label()["synchronous"] > 118


def test_a_run_of_deep_breaths_is_not_sighs():
    recording = simulate_script([QUIET, QUIET, QUIET], seed=1).recording
    depth = np.interp(np.arange(9000), [4000, 4100, 4700, 4800], [1, 2.2, 2.2, 1])
    belts = {role: (recording.signals[role] - recording.signals[role].mean()) * depth for role in recording.belts}
    assert "sigh" not in analysed(changed(recording, **belts))[1].seconds_by_label()


@pytest.mark.parametrize("noise", [0.002, 0.02, 0.15])
@pytest.mark.parametrize("profile", ["infant", "adult"])
def test_long_pauses_are_apneas_with_their_edges_within_a_second(profile, noise):
    recording, pauses = with_long_pauses(profile, noise)
    *_, apneas = analysed(recording, profile)
    if profile == "adult":
        assert [event.kind for event in apneas] == ["central-apnea"] * len(pauses)
    for event, pause in zip(apneas, pauses, strict=True):
        assert (event.onset_ms, event.end_ms) == pytest.approx((pause.onset_ms, pause.end_ms), abs=1000)


def test_a_pause_without_a_heartbeat_amid_movement_is_still_a_pause():
    recording = simulate_script([QUIET, ("movement", 60), QUIET], seed=1).recording
    belts = {role: recording.signals[role].copy() for role in recording.belts}
    for belt in belts.values():
        belt[3750:5000] = belt[3750] + np.random.default_rng(0).normal(0, 0.002, 1250)
    assert share_of("pause", analysed(changed(recording, **belts))[1], 75, 100) > 0.98


def test_a_pause_on_a_coarse_converter_is_not_a_stuck_belt():
    recording, pauses = with_long_pauses(noise=0.004)
    coarse = {role: np.round(recording.signals[role] * 25) for role in recording.belts}
    _, track, _ = analysed(changed(recording, **coarse))
    for pause in pauses:
        assert share_of("pause", track, pause.onset_ms / 1000, pause.end_ms / 1000) > 0.95


@pytest.mark.parametrize("value", [None, 0.0, 40.0])
def test_the_same_stretches_with_both_belts_stuck_are_never_an_apnea(value):
    recording, pauses = with_long_pauses()
    belts = {role: recording.signals[role].copy() for role in recording.belts}
    for belt in belts.values():
        for pause in pauses:
            belt[pause.onset_ms // 20 : pause.end_ms // 20] = belt[pause.onset_ms // 20] if value is None else value
    analysis, track, apneas = analysed(changed(recording, **belts))
    assert apneas == []
    assert "pause" not in track.seconds_by_label()
    assert track.seconds_by_label()["unknown"] == pytest.approx(sum(LENGTHS_S), abs=5)
    assert analysis.usable_s == pytest.approx(recording.duration_s - sum(LENGTHS_S), abs=5)
    assert "stuck for" in analysis.warnings[0]
    for name in ("offline", "fuzzy"):
        assert not [
            e for e in analyse(changed(recording, **belts), methods=[name]).events.events if "central" in e.kind
        ]


@pytest.mark.parametrize(
    ("roles", "spoil", "told"),
    [
        (["ribcage"], lambda x, random: random.normal(0, 0.01, len(x)), "silent"),
        (
            ["ribcage", "abdomen"],
            lambda x, random: np.linspace(0, 3, len(x)) + random.normal(0, 0.01, len(x)),
            "silent",
        ),
        (["abdomen"], lambda x, random: np.clip(20 * (x - x.mean()), -6, 6), "clipped"),
        (["ribcage", "abdomen"], lambda x, random: random.normal(0, 1, len(x)), "noisy"),
    ],
)
def test_a_belt_that_is_off_drifting_clipped_or_noisy_is_unknown_with_a_warning(roles, spoil, told):
    recording, random = simulate_script([("synchronous", 900)], seed=1).recording, np.random.default_rng(0)
    belts = {role: recording.signals[role].copy() for role in roles}
    for belt in belts.values():
        belt[15_000:27_000] = spoil(belt[15_000:27_000], random)
    analysis, track, apneas = analysed(changed(recording, **belts))
    assert share_of("unknown", track, 300, 540) > 0.97
    assert apneas == []
    assert told in analysis.warnings[0]


def test_a_disturbed_pulse_waveform_alone_does_not_make_breathing_movement():
    recording = simulate_script([QUIET, QUIET, QUIET], seed=1).recording
    ppg = recording.signals["ppg"].copy()
    ppg[3000:5000] += 5 * np.sin(np.arange(2000) / 20)
    assert share_of("synchronous", METHODS["eupnea"].run(Features(changed(recording, ppg=ppg))).track, 60, 100) > 0.95


def test_smoothing_in_blocks_equals_the_plain_forward_backward_recursion():
    evidence, lengths_s = np.random.default_rng(0).normal(0, 15, (3, 3000)), np.array([10.0, 5, 2])
    leave = 1 / (10 * lengths_s)
    transition = np.diag(1 - 1.5 * leave) + leave[:, None] / 2
    seen, forward, backward = np.exp(evidence.T / 10), [np.ones(3)], [np.ones(3)]
    for here, there in zip(seen, seen[::-1], strict=True):
        for chain, belief in (
            (forward, forward[-1] @ transition * here),
            (backward, transition @ (backward[-1] * there)),
        ):
            chain.append(belief / belief.sum())
    plain = np.array(forward[1:]) * np.array(backward[-2::-1])
    assert posterior(evidence, lengths_s, rate_hz=10)[:, 100:] == pytest.approx(
        (plain.T / plain.sum(axis=1))[:, 100:], abs=0.01
    )


@pytest.mark.parametrize("unit", [1, 0.01])
def test_a_very_long_pause_with_a_deep_desaturation_is_an_apnea_in_either_unit(unit):
    recording = simulate_script([("synchronous", 200), ("pause", 200), ("synchronous", 200)], seed=1).recording
    spo2 = np.interp(np.arange(len(recording)) / 50, [210, 260, 400, 430], [98, 60, 55, 98])
    (apnea,) = analysed(changed(recording, spo2=spo2 * unit))[2]
    assert (apnea.duration_ms, apnea.spo2_nadir) == (pytest.approx(200_000, abs=2000), 55)


@pytest.mark.parametrize("method", ["eupnea", "fuzzy"])
def test_belts_that_jump_away_lie_still_and_jump_back_were_unplugged(method):
    recording, random = simulate_script([QUIET, QUIET, QUIET], seed=1).recording, np.random.default_rng(0)
    belts = {role: recording.signals[role].copy() for role in recording.belts}
    for belt in belts.values():
        belt[3000:5000] = belt.mean() - belt.std() * random.normal(25, 0.01, 2000)
    analysis = analyse(changed(recording, **belts), methods=[method])
    assert not [event for event in analysis.events.events if event.kind.endswith("apnea")]
    assert analysis.usable_s == pytest.approx(140, abs=2)
    assert "unplugged for" in analysis.warnings[0]


def test_a_pause_after_an_amplifier_resets_its_level_is_still_an_apnea():
    recording = simulate_script([QUIET, ("pause", 40), QUIET], seed=1).recording
    after = np.arange(len(recording)) >= 3000
    belts = {role: recording.signals[role] + 25 * recording.signals[role].std() * after for role in recording.belts}
    assert [event.duration_ms for event in analysed(changed(recording, **belts))[2]] == [
        pytest.approx(40_000, abs=1000)
    ]
