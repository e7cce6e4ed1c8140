import pytest

from analysis.agreement.kappa import kappa_between
from analysis.formats.annotations.registry import read_track
from analysis.formats.loading import read_recording
from analysis.methods.registry import METHODS
from analysis.pipeline import analyse
from analysis.schemes import SIX_PATTERN


@pytest.mark.parametrize(("method", "least"), [("breathing", 0.78), ("offline", 0.55)])
def test_kappa_against_mcgills_labels(reference_data, method, least):
    track = analyse(read_recording(reference_data / "mcgill/infant.mat"), methods=[method]).results[method].track
    experts = read_track(reference_data / "mcgill/infant-labels.csv").relabelled(
        SIX_PATTERN.mapping_onto(METHODS[method].labels)
    )
    assert kappa_between([experts, track]).fleiss_kappa >= least
