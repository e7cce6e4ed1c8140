import numpy as np
import pytest

from analysis.features.pulse import pulse_rate
from analysis.features.rate import frequencies, rate_by_epoch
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
