"""The methods on McGill's real infant recording, which `eupnea` was also developed on."""

import pytest

from analysis.features.shared import Features, Settings
from analysis.formats.loading import read_recording
from analysis.methods import eupnea
from analysis.methods.registry import METHODS
from benchmarks import reference
from tests.support.signals import share_alike


@pytest.fixture(scope="module")
def features(reference_data):
    return Features(read_recording(reference_data / "mcgill/infant.mat"))


def test_every_statistic_of_the_authors_is_reproduced(reference_data):
    differences = reference.authors_differences(reference_data)
    assert len(differences) == 13
    assert max(differences.values()) <= 0.01


@pytest.mark.parametrize(("method", "least"), [("breathing", 0.78), ("offline", 0.55), ("aurea2020", 0.68)])
def test_kappa_of_a_published_method(reference_data, features, method, least):
    if method == "breathing":
        assert reference.own_kappa(method, features, reference_data) >= least
    else:
        assert reference.kappas(METHODS[method].run(features).track, reference_data).four_states >= least


def test_eupnea_meets_its_three_targets(reference_data, features):
    kappas = reference.kappas(eupnea.METHOD.run(features).track, reference_data)
    assert kappas.four_states >= 0.83
    assert kappas.six_patterns >= 0.72
    assert kappas.by_segment >= 0.50


@pytest.mark.parametrize("parameter", eupnea.PARAMETERS, ids=lambda parameter: parameter.name)
def test_no_figure_hangs_on_one_of_eupneas_parameters(reference_data, features, parameter):
    plain, lower, higher = (
        reference.kappas(
            eupnea.METHOD.run(features, parameters={parameter.name: parameter.default * factor}).track, reference_data
        )
        for factor in (1, 0.8, 1.2)
    )
    assert lower == pytest.approx(tuple(plain), abs=0.05)
    assert higher == pytest.approx(tuple(plain), abs=0.05)


def test_thinning_changes_under_two_percent_of_labels(features):
    full = Features(features.recording, settings=Settings(thinned=False))
    for name, method in METHODS.items():
        assert share_alike(method.run(features).track, method.run(full).track) >= 0.98, name
