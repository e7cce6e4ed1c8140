"""Simulated scorers who err, by whole segments, as McGill's scorers did."""

import json

import numpy as np
import pytest

from analysis.agreement.bootstrap import resampling_for
from analysis.agreement.consensus import expectation_maximisation, majority
from analysis.agreement.kappa import kappa_of
from analysis.agreement.ratings import align
from analysis.simulation.scorers import even_confusion, simulate_scorer
from analysis.tracks import Track

EPOCH_MS = 30_000


@pytest.fixture(scope="module")
def mcgill(reference_data):
    data = json.loads((reference_data / "mcgill" / "scorer-confusion.json").read_text())
    shares, confusion = np.array(data["share_of_time"]), np.array(data["rows_true_columns_assigned"])
    return tuple(data["patterns"]), shares / shares.sum(), confusion / confusion.sum(axis=1, keepdims=True)


def study(labels, shares, confusions, *, subjects, epochs, random):
    """The truth as the last row. Each subject has shares of their own, which average to McGill's."""
    edges_ms = np.arange(subjects * epochs + 1) * EPOCH_MS
    cuts = np.union1d(edges_ms, random.integers(edges_ms[-1], size=2 * subjects * epochs))
    own = random.dirichlet(20 * shares, subjects) if subjects > 1 else shares[None]
    codes = (random.random((len(cuts) - 1, 1)) > own.cumsum(axis=1)[cuts[:-1] // (epochs * EPOCH_MS), :-1]).sum(axis=1)
    truth = Track(cuts[:-1], cuts[1:], codes, labels)
    scorers = [simulate_scorer(truth, labels=labels, confusion=one, random=random) for one in confusions]
    return align([*scorers, truth], unit_edges_ms=edges_ms, labels=labels)


@pytest.mark.parametrize(("subjects", "epochs"), [(10, 20), (1, 60)])
def test_the_interval_covers_the_true_kappa_in_nine_of_ten_studies(mcgill, subjects, epochs):
    labels, shares, confusion = mcgill
    chance = ((shares @ confusion) ** 2).sum()
    true_kappa = (shares @ (confusion**2).sum(axis=1) - chance) / (1 - chance)
    every, covered = np.arange(subjects * epochs), 0
    for seed in range(200):
        ratings = study(
            labels, shares, [confusion] * 3, subjects=subjects, epochs=epochs, random=np.random.default_rng(seed)
        )
        resampling = resampling_for(every // epochs, every, seed=seed)
        low, high = kappa_of(ratings.with_codes(ratings.codes[:-1]), resampling=resampling).ci95
        covered += low <= true_kappa <= high
    print(f"{covered} of 200 intervals over {resampling.over} cover {true_kappa:.3f}")
    assert 180 <= covered < 200


def test_expectation_maximisation_beats_the_majority_when_one_scorer_is_poor(mcgill):
    labels, shares, confusion = mcgill
    confusions = [confusion, confusion, even_confusion(6, accuracy=0.3)]
    both = study(labels, shares, confusions, subjects=10, epochs=200, random=np.random.default_rng(0))
    ratings, truth = both.with_codes(both.codes[:-1]), both.codes[-1]
    estimate, voted = expectation_maximisation(ratings), majority(ratings)
    # Where there is no majority, a good scorer's label stands in, so that the majority is not beaten by abstaining.
    voted = np.where(voted < 0, ratings.codes[0], voted)
    by_em, by_vote = (np.average(codes == truth, weights=both.durations_ms) for codes in (estimate.codes, voted))
    print(f"Right for {by_em:.3f} of the time by EM, and {by_vote:.3f} by majority")
    assert by_em > by_vote
    assert shares @ np.diag(estimate.confusions[2]) == pytest.approx(0.3, abs=0.05)
