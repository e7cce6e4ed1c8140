import numpy as np
import pytest
from statsmodels.stats.inter_rater import aggregate_raters, fleiss_kappa

from analysis.agreement.kappa import kappa_between
from analysis.errors import InputError
from analysis.tracks import Track


@pytest.mark.parametrize("seed", range(20))
def test_kappa_equals_statsmodels_on_random_tables(seed):
    random = np.random.default_rng(seed)
    raters, labels = random.integers(2, 8), "abcdef"[: random.integers(2, 7)]
    table = np.where(
        random.random((400, raters)) < 0.6,
        random.integers(len(labels), size=(400, 1)),
        random.integers(len(labels), size=(400, raters)),
    )
    table = np.repeat(table, random.integers(1, 9, size=400), axis=0)
    kappa = kappa_between([Track.from_samples(column, labels, rate_hz=1) for column in table.T])
    assert kappa.fleiss_kappa == pytest.approx(fleiss_kappa(aggregate_raters(table)[0]), abs=1e-9)
    for code, label in enumerate(labels):
        assert kappa.by_label[label] == pytest.approx(fleiss_kappa(aggregate_raters(table == code)[0]), abs=1e-9)
    assert kappa.ci95[0] < kappa.fleiss_kappa < kappa.ci95[1]


@pytest.mark.parametrize("raters", [2, 3, 4, 7])
def test_perfect_agreement_is_exactly_one(raters):
    random = np.random.default_rng(0)
    for _ in range(30):
        edges = np.cumsum(random.integers(1, 9999, 13))
        kappa = kappa_between([Track(edges[:-1], edges[1:], np.arange(12) % 6, tuple("abcdef"))] * raters)
        assert {kappa.fleiss_kappa, kappa.observed_agreement, *kappa.by_label.values()} == {1}


def test_one_label_throughout_is_undefined_with_a_reason():
    kappa = kappa_between([Track.of([(0, 1000, "pause")])] * 3)
    assert (kappa.fleiss_kappa, kappa.observed_agreement, kappa.by_label) == (None, 1, {"pause": None})
    assert "one label" in kappa.reason


def test_only_shared_time_is_compared_and_gaps_are_not_a_label():
    first = Track.of([(0, 2000, "a"), (2000, 2000, "b"), (4000, 1000, "no-data")])
    kappa = kappa_between([first, first.window(1000, 5000)])
    assert (kappa.fleiss_kappa, kappa.compared_s, kappa.left_out_s) == (1, 3, 1)


def test_two_labels_at_once_are_refused():
    with pytest.raises(InputError, match="two labels at 1 s"):
        kappa_between([Track.of([(0, 2000, "a"), (1000, 2000, "b")])] * 2)
