import pytest
from django.core.cache import cache

from tests.support.world import build_study, build_world


@pytest.fixture
def study_world(db):
    return build_study()


@pytest.fixture
def world(db):
    return build_world()


@pytest.fixture(autouse=True)
def fresh_throttles():
    cache.clear()
