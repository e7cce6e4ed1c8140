"""Each statistic beside an independent library, on the samples that the intervals stand for."""

import krippendorff
import numpy as np
import pytest
from sklearn import metrics
from statsmodels.stats.inter_rater import aggregate_raters, fleiss_kappa

from analysis.agreement.bootstrap import Resampling, resampling_for
from analysis.agreement.comparison import Panel, compare_method
from analysis.agreement.confusion import confusion_of
from analysis.agreement.consensus import majority
from analysis.agreement.kappa import kappa_by_group, kappa_of, krippendorff_alpha
from analysis.agreement.presence import presence_ratings
from analysis.agreement.ratings import align, by_unit
from analysis.agreement.substitution import Change, in_words, substitute
from analysis.labels import FOUR_STATES
from analysis.schemes import SIX_PATTERN
from analysis.tracks import Track

LABELS = ("a", "b", "c")
EDGES_MS = np.arange(13) * 5000


def samples(raters=4, missing=0.0, seed=0):
    """Shape (raters, 3000), at 50 Hz: noisy copies of one truth, each changing at its own times."""
    random = np.random.default_rng(seed)
    truth = np.repeat(random.integers(3, size=20), 150)
    rows = []
    for step in (20, 25, 30, 50, 60)[:raters]:
        noise = np.repeat(random.random(3000 // step), step)
        other = np.repeat(random.integers(3, size=3000 // step), step)
        rows.append(np.where(noise < missing, -1, np.where(noise > 0.7, other, truth)))
    return np.array(rows)


def ratings_of(rows):
    return align([Track.from_samples(row, LABELS, rate_hz=50) for row in rows], unit_edges_ms=EDGES_MS, labels=LABELS)


def theirs(rows):
    return fleiss_kappa(aggregate_raters(np.asarray(rows).T)[0])


def test_kappa_for_each_label_is_kappa_of_that_label_against_the_rest():
    rows = samples()
    expected = {label: theirs(rows == code) for code, label in enumerate(LABELS)}
    assert kappa_of(ratings_of(rows)).by_label == pytest.approx(expected, abs=1e-9)


def test_kappa_by_group_and_by_epoch():
    rows = samples()
    halves = kappa_by_group(ratings_of(rows), np.arange(12) // 6)
    assert halves == pytest.approx([theirs(rows[:, :1500]), theirs(rows[:, 1500:])], abs=1e-9)
    longest = [[np.bincount(epoch).argmax() for epoch in row.reshape(12, -1)] for row in rows]
    assert kappa_of(by_unit(ratings_of(rows), np.diff(EDGES_MS))).fleiss_kappa == pytest.approx(
        theirs(longest), abs=1e-9
    )


def test_k_of_n_raters_count_whoever_they_are():
    rows = samples(3)
    absent = np.repeat(np.arange(12) % 3, 250) == np.arange(3)[:, None]
    pairs = rows.T[~absent.T].reshape(-1, 2).T
    assert kappa_of(ratings_of(np.where(absent, -1, rows)), raters=2).fleiss_kappa == pytest.approx(
        theirs(pairs), abs=1e-9
    )


@pytest.mark.parametrize("missing", [0, 0.3])
def test_krippendorffs_alpha(missing):
    rows = samples(missing=missing)
    expected = krippendorff.alpha(np.where(rows < 0, np.nan, rows), level_of_measurement="nominal")
    assert krippendorff_alpha(ratings_of(rows), rate_hz=50) == pytest.approx(expected, abs=1e-9)


def test_confusion_precision_recall_f_and_pairwise_kappas():
    rows = samples(2, missing=0.1)
    found, shared = confusion_of(ratings_of(rows), 0, 1), rows[:, (rows >= 0).all(axis=0)]
    assert np.array(found.seconds) == pytest.approx(metrics.confusion_matrix(*shared) / 50)
    scores = [(one.precision, one.recall, one.f) for one in found.by_label.values()]
    assert pytest.approx(np.array(metrics.precision_recall_fscore_support(*shared)[:3])) == np.array(scores).T
    assert (found.cohen_kappa, found.fleiss_kappa) == pytest.approx(
        (metrics.cohen_kappa_score(*shared), theirs(shared))
    )


def test_the_method_takes_each_experts_place_in_turn():
    rows = samples(4)
    both = ratings_of(rows)
    found = substitute(
        both.with_codes(both.codes[:3]),
        both.codes[3],
        names="ABC",
        raters=np.full(12, 3),
        resampling=Resampling("epochs", np.arange(12)),
    )
    expected = [theirs(np.delete(rows, expert, axis=0)) - theirs(rows[:3]) for expert in range(3)]
    assert [change.change for change in found.by_expert.values()] == pytest.approx(expected, abs=1e-9)
    assert found.mean.ci95[0] < found.mean.change == pytest.approx(np.mean(expected))
    assert found.mean.change < found.mean.ci95[1]


def test_an_expert_of_one_epoch_neither_sways_the_headline_nor_takes_its_interval():
    rows = samples(4)
    rows[2, 250:] = -1
    both = ratings_of(rows)
    found = substitute(
        both.with_codes(both.codes[:3]),
        both.codes[3],
        names="ABC",
        raters=np.full(12, 2),
        resampling=Resampling("epochs", np.arange(12)),
    )
    assert found.by_expert["C"].change == pytest.approx(theirs(rows[[0, 1, 3], :250]) - theirs(rows[:3, :250]))
    changes = [change.change for change in found.by_expert.values()]
    assert found.mean.change == pytest.approx(np.average(changes, weights=[12, 12, 1]))
    assert found.by_expert["C"].ci95 is None
    assert found.mean.ci95[0] < found.mean.change < found.mean.ci95[1]


@pytest.mark.parametrize(
    ("bounds", "words"),
    [((-0.2, -0.1), "less well"), ((0.1, 0.2), "better"), ((-0.2, 0.1), "loss of up to 0.200"), (None, "too few")],
)
def test_the_headline_says_no_more_than_the_interval_allows(bounds, words):
    assert words in in_words("aurea", Change(0.0, bounds))


def test_the_bootstrap_is_seeded_and_says_what_it_resampled():
    ratings, epochs = ratings_of(samples()), np.arange(12)
    first, again, other = (
        kappa_of(ratings, resampling=resampling_for(epochs // 6, epochs, seed=seed)) for seed in (1, 1, 2)
    )
    assert first == again
    assert first.ci95 != other.ci95
    assert first.resampled == "12 epochs"
    assert kappa_of(ratings, resampling=resampling_for(epochs % 8, epochs)).resampled == "8 subjects"


def test_a_label_under_an_overlap_still_counts_as_present():
    first = Track.of([(0, 60_000, "pause"), (0, 20_000, "movement")])
    second = Track.of([(0, 30_000, "movement"), (30_000, 20_000, "pause")])
    found = kappa_of(presence_ratings([first, second], "movement", unit_edges_ms=EDGES_MS))
    assert (found.fleiss_kappa, found.left_out_s) == pytest.approx((theirs([[1, 1, 0, 0, 0], [1, 1, 1, 0, 0]]), 10))


def beside_a_method_that_stops_at(end_ms):
    """Twelve subjects with an epoch of 5 s each. The method has no word for the experts' sighs."""
    rows, epochs = samples(3), np.arange(12)
    experts = [Track.from_samples(row, ("pause", "synchronous", "sigh"), rate_hz=50) for row in rows[:2]]
    ratings = align(experts, unit_edges_ms=EDGES_MS)
    panel = Panel(
        scheme=SIX_PATTERN,
        names=("A", "B"),
        ratings=ratings,
        consensus=majority(ratings),
        raters=np.full(12, 2),
        epoch_lengths_ms=np.diff(EDGES_MS),
        groups={},
        resampling=resampling_for(epochs, epochs),
    )
    method = Track.from_samples(rows[2], ("pause", "synchronous", "movement"), rate_hz=50)
    return compare_method(panel, method.window(0, end_ms), FOUR_STATES)


def test_time_that_a_method_lacks_or_has_no_word_for_is_reported_as_left_out():
    found = beside_a_method_that_stops_at(30_000)
    compared_s = (samples(2)[:, :1500] != 2).all(axis=0).sum() / 50
    for one in (found.experts_alone, found.with_experts.by_sample, found.with_experts.breathing):
        assert (one.compared_s, one.left_out_s) == pytest.approx((compared_s, 60 - compared_s))
    against = found.against_consensus.by_sample
    assert against.compared_s + against.left_out_s == pytest.approx(60)


@pytest.mark.parametrize(("end_ms", "over"), [(60_000, "subjects"), (20_000, "epochs")])
def test_a_method_that_ran_on_few_subjects_is_resampled_over_epochs(end_ms, over):
    assert beside_a_method_that_stops_at(end_ms).with_experts.by_sample.resampled.endswith(over)
