import numpy as np
import pytest
from sklearn.metrics import roc_auc_score

from analysis.errors import InputError
from analysis.validation.roc import OperatingPoint, roc_curve


@pytest.mark.parametrize("sign", [1, -1])
def test_the_area_with_ties_is_scikit_learns(sign):
    random = np.random.default_rng(0)
    present, absent = random.integers(3, 12, 200), random.integers(0, 8, 500)
    curve = roc_curve(sign * present, sign * absent, high_means_event=sign > 0)
    assert curve.area == pytest.approx(roc_auc_score([1] * 200 + [0] * 500, [*present, *absent]))
    assert curve.thinned(10).detection[[0, -1]].tolist() == [0, 1]


def test_both_thresholds_on_a_worked_example():
    curve = roc_curve(np.array([1, 2, 4, 5, np.nan]), np.array([3, 6, 7, 8]), high_means_event=False)
    assert curve.farthest_from_chance() == OperatingPoint(5.5, 1, 0.25)
    assert curve.neyman_pearson(0.2) == OperatingPoint(2.5, 0.5, 0)
    assert curve.neyman_pearson(0.9) == OperatingPoint(5.5, 1, 0.25)


def test_a_curve_needs_both_classes():
    with pytest.raises(InputError, match="labelled without"):
        roc_curve(np.array([1.0]), np.array([np.nan]), high_means_event=True)
