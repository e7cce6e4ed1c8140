import pytest

from tests.support.world import build_study, build_world


@pytest.fixture
def study_world(db):
    return build_study()


@pytest.fixture
def world(db):
    return build_world()
