import numpy as np
import pytest

from analysis.features.pulse import pulse_rate
from analysis.features.rate import frequencies, pulse_without_breaths, rate_by_epoch
from analysis.features.shared import Features
from analysis.features.statistics import STATISTICS
from analysis.methods.registry import METHODS
from analysis.recording import Recording
from analysis.validation.roc import roc_curve
from tests.support.signals import labels_at, mixed


def sinusoids(ribcage_hz, abdomen_hz, lag=0.0):
    angle = 2 * np.pi * np.arange(6000) / 50
    return Features(Recording({"ribcage": np.sin(ribcage_hz * angle - lag), "abdomen": np.sin(abdomen_hz * angle)}, 50))


@pytest.mark.parametrize("statistic", STATISTICS.values(), ids=STATISTICS)
def test_a_statistic_fires_in_its_stated_direction(statistic):
    simulation, features = mixed()
    series = statistic.series(features)
    labels = labels_at(simulation.truth, series.times_ms)
    present, absent = (series.values[np.isin(labels, side)] for side in (statistic.fires_for, statistic.against))
    assert roc_curve(present, absent, high_means_event=statistic.high_means_event).area > 0.85


def test_every_threshold_belongs_to_a_statistic():
    assert {name for method in METHODS.values() for one in method.parameters for name in one.statistics} <= set(
        STATISTICS
    )


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_the_phase_is_the_lag_over_pi(share):
    features = sinusoids(0.83, 0.83, share * np.pi)
    assert (np.median(features.phase), np.median(features.online[4])) == pytest.approx((share, share), abs=0.02)


def test_each_belt_has_its_own_frequency():
    ribcage, abdomen = frequencies(sinusoids(0.7, 1.3), 30_000, 60_000)
    assert (ribcage.band_hz, abdomen.band_hz) == ((0.6, 0.8), (1.2, 1.4))
    assert (ribcage.rate_bpm, abdomen.rate_bpm) == pytest.approx((42, 78), rel=0.01)


def test_a_pause_has_no_breathing_band():
    belt = np.sin(2 * np.pi * np.arange(6000) / 50)
    belt[2000:3500] = np.random.default_rng(0).normal(0, 0.02, 1500)
    (found,) = frequencies(Features(Recording({"abdomen": belt}, 50)), 42_000, 68_000)
    assert (found.band_hz, found.rate_bpm) == (None, None)


def test_an_epoch_without_breaths_has_no_rate():
    belt = np.sin(2 * np.pi * 0.8 * np.arange(6000) / 50)
    belt[1500:3000] = np.nan
    rates = rate_by_epoch(Features(Recording({"abdomen": belt}, 50)))
    assert rates.values == pytest.approx([48, np.nan, 48, 48], rel=0.01, nan_ok=True)


@pytest.mark.parametrize("rate_bpm", [45, 80, 140, 200])
def test_the_pulse_rate_is_not_doubled_by_the_dicrotic_wave(rate_bpm):
    turn = np.arange(3000) / 50 * rate_bpm / 60 % 1
    ppg = np.exp(-(((turn - 0.25) / 0.1) ** 2)) + 0.35 * np.exp(-(((turn - 0.6) / 0.12) ** 2))
    assert pulse_rate(ppg, 50).window(5000, 55_000).values == pytest.approx(np.full(50, rate_bpm), rel=0.03)


def test_a_probe_that_is_off_has_no_pulse():
    assert (
        pulse_rate(np.append(np.sin(np.arange(1000) / 4), np.zeros(2000)), 50).window(22_000, 60_000).lowest() is None
    )
    assert len(pulse_rate(np.random.default_rng(0).normal(size=30_000), 50).measured()) < 0.03 * 600


def ppg_of(lengths_s):
    beats_s = np.append(0, np.cumsum(lengths_s))
    times_s = np.arange(int(50 * beats_s[-1])) / 50
    return np.exp(-(((times_s - beats_s[np.searchsorted(beats_s, times_s, side="right") - 1] - 0.15) / 0.06) ** 2))


@pytest.mark.parametrize(
    ("between_s", "lowest_bpm"), [([0.6, 1, 1, 1, 0.6], 60), ([1.4] * 4, 43), ([0.8], 150), ([0.8, 0.4, 1.2, 0.8], 150)]
)
def test_an_abrupt_slowing_of_the_heart_is_measured_and_missed_beats_are_not(between_s, lowest_bpm):
    rates = pulse_rate(ppg_of([0.4] * 50 + between_s + [0.4] * 50), 50)
    assert rates.lowest() == pytest.approx(lowest_bpm, rel=0.03)
    assert (rates.values < 50).sum() == pytest.approx(sum(one for one in between_s if one > 1.2), abs=1)


@pytest.mark.parametrize(("sway", "slow_beats", "lowest_bpm"), [(40, 0, None), (0, 15, 45)])
def test_breaths_that_sway_the_ppg_are_no_pulse_but_a_heart_as_slow_as_them_is(sway, slow_beats, lowest_bpm):
    ppg = ppg_of([0.4] * 200 + [4 / 3] * slow_beats + [0.4] * 200)
    angle = 2 * np.pi * 0.75 * np.arange(len(ppg)) / 50
    features = Features(Recording({"abdomen": np.sin(angle), "ppg": ppg + sway * np.sin(angle - 1)}, 50))
    assert features.pulse_rate.lowest() < 50
    assert pulse_without_breaths(features).lowest() == (lowest_bpm and pytest.approx(lowest_bpm, rel=0.03))


def test_jolts_that_hide_the_beats_between_them_are_no_slowing():
    ppg = ppg_of([0.4] * 120)
    for beat in (50, 53):
        ppg[20 * beat : 20 * beat + 20] *= 3
    assert pulse_rate(ppg, 50).lowest() == pytest.approx(150, rel=0.03)
