import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats
from sklearn import metrics
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from statsmodels.stats.inter_rater import aggregate_raters, fleiss_kappa

from analysis.features.shared import Features
from analysis.labels import FOUR_STATES, SIX_PATTERNS
from analysis.methods.registry import METHODS
from analysis.simulation.recordings import simulate
from analysis.tracks import Track
from analysis.validation import fitting, segments, subject_kappas
from analysis.validation.cases import Case
from analysis.validation.cross_validation import leave_one_subject_out
from analysis.validation.fitting import Pool
from analysis.validation.regression import refit
from analysis.validation.study import validate

CALIBRATED = [method for method in METHODS.values() if method.calibration]


@cache
def case(seed, subject):
    simulation = simulate(duration_s=400, seed=seed, shares=dict.fromkeys(FOUR_STATES, 0.25))
    features = Features(simulation.recording)
    return Case(f"recording {seed}", subject, lambda: features, simulation.truth)


def models_without(subject, cases):
    pools = {method.id: Pool(method, case_count=len(cases)) for method in CALIBRATED}
    for one in cases:
        for pool in pools.values():
            pool.add(one, one.load())
    return {name: found.models[subject] for name, found in leave_one_subject_out(cases, CALIBRATED, pools).items()}


def test_no_signal_or_label_of_a_held_out_subject_reaches_a_fit(monkeypatch):
    monkeypatch.setattr(fitting, "MOST_POOLED", 8000)
    others = [case(3, "B"), case(4, "C")]
    before = models_without("A", [case(1, "A"), *others, case(2, "A")])
    assert set(before) == {"supervised", "breathing", "fuzzy", "aurea", "aurea2020"}
    assert models_without("A", [case(5, "A"), *others, case(6, "A")]) == before
    # The same change in a subject who is not held out must show in every model.
    leaked = models_without("A", [case(1, "A"), others[0], replace(case(5, "C"), name=others[1].name), case(2, "A")])
    assert all(leaked[name] != before[name] for name in before)


def test_a_pool_stays_bounded_however_many_recordings(monkeypatch):
    monkeypatch.setattr(fitting, "MOST_POOLED", 1000)
    method = METHODS["breathing"]
    counting = replace(method.calibration, fit_pooled=lambda sample: len(sample.values))
    pool = Pool(replace(method, calibration=counting), case_count=50)
    for _ in range(50):
        pool.add(case(1, "A"), case(1, "A").load())
    assert pool.fit() == 1000


def test_the_pooled_curve_equals_scikit_learns_and_its_densities_integrate():
    cases = [case(1, "A"), case(3, "B")]
    result = json.loads(json.dumps(validate(cases, [METHODS["offline"]]), allow_nan=False))
    values = np.concatenate([one.load().phase for one in cases])
    labels = np.concatenate(
        [np.array(one.reference.labels)[one.reference.codes_at(one.load().grid.times_ms)] for one in cases]
    )
    kept = np.isin(labels, ["synchronous", "asynchronous"])
    pooled = result["statistics"]["phase"]["pooled"]
    assert pooled["area"] == pytest.approx(metrics.roc_auc_score(labels[kept] == "asynchronous", values[kept]))
    step = np.diff(pooled["densities"]["values"])[0]
    assert sum(pooled["densities"]["present"]) * step == pytest.approx(0.99, abs=0.011)
    assert result["apnea_phase"]["obstructive"] + result["apnea_phase"]["central"] > 0
    assert result["pause_regression"]["refit"] is None


def test_kappa_by_subject_is_weighted_by_the_experts_time_and_tested_by_rank():
    random, expected = np.random.default_rng(0), []
    first, second = {}, {}
    for subject in range(8):
        truth = random.choice(FOUR_STATES, 100 + 40 * subject)
        guesses = [
            np.where(random.random(len(truth)) < right, truth, random.choice(FOUR_STATES, len(truth)))
            for right in (0.7, 0.6)
        ]
        first[subject], second[subject] = ([(a, b, 20) for a, b in zip(truth, guess, strict=True)] for guess in guesses)
        kappas = [fleiss_kappa(aggregate_raters(np.column_stack([truth, guess]) == "pause")[0]) for guess in guesses]
        expected.append((*kappas, (truth == "pause").sum()))
    a, b, weights = np.array(expected).T
    found = subject_kappas.difference_of(
        *(subject_kappas.by_category(side, FOUR_STATES)["pause"] for side in (first, second))
    )
    mean = weights @ (a - b) / weights.sum()
    variance = weights @ (a - b - mean) ** 2 / (weights.sum() - (weights**2).sum() / weights.sum())
    assert (found.first.mean, found.difference.mean, found.difference.deviation, found.p) == pytest.approx(
        (weights @ a / weights.sum(), mean, variance**0.5, stats.wilcoxon(a, b).pvalue)
    )


def test_two_methods_are_compared_on_labels_that_both_have():
    three, fuzzy = METHODS["breathing"].labels, METHODS["fuzzy"].labels
    assert subject_kappas.common_labels(FOUR_STATES, three) == three
    assert subject_kappas.common_labels(SIX_PATTERNS, FOUR_STATES) == FOUR_STATES
    assert subject_kappas.common_labels(three, fuzzy) == ("breathing", "non-breathing")


def test_a_segment_is_detected_by_an_unbroken_half():
    scored = Track.of([(0, 10, "p"), (20, 10, "p"), (40, 10, "p"), (60, 10, "p")])
    found = Track.of([(5, 19, "p"), (26, 4, "p"), (35, 20, "p")])
    assert segments.detected_segments(scored, found) == (2, 4)
    assert segments.detected_segments(scored, Track.of([])) == (0, 4)


def test_a_pause_next_to_asynchrony_is_obstructive_and_any_other_central():
    labels = ["pause", "synchronous", "asynchronous", "pause", "movement", "asynchronous", "synchronous", "pause"]
    reference = Track.of((10 * at, 10, label) for at, label in enumerate(labels))
    obstructive = segments.obstructive_events(reference)
    assert [row[:2] for row in obstructive] == [(20, 20)]
    assert [row.onset_ms for row in segments.central_pauses(reference, obstructive)] == [0, 70]


def test_the_refit_and_its_left_out_vaf_equal_scikit_learns():
    random = np.random.default_rng(0)
    inputs, subjects = np.column_stack([np.ones(14), random.random((14, 4))]), [str(n // 2) for n in range(14)]
    best = inputs @ [0.1, -0.7, 0.01, 0.1, 1.2] + random.normal(0, 0.05, 14)
    found, model = refit(inputs, best, subjects), LinearRegression(fit_intercept=False)
    left_out = cross_val_predict(model, inputs, best, groups=subjects, cv=LeaveOneGroupOut())
    assert list(found.coefficients.values()) == pytest.approx(model.fit(inputs, best).coef_)
    assert found.vaf_left_out == pytest.approx(100 * metrics.explained_variance_score(best, left_out))
