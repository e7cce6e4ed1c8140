import os
import random
import secrets
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# The same examples in every run, and no limit on time, so that a busy machine fails nothing.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws on the constants of whichever modules are loaded, and that depends on the order of the tests.
_CONSTANTS = providers._local_constants
providers._get_local_constants = lambda: _CONSTANTS

_SLOW_FIRST = ("tests/deployment/", "tests/webapp/test_schema.py", "tests/webapp/test_every_url.py", "tests/browser/")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """The slow files start first, so that the processes finish together."""
    yield
    items.sort(key=lambda item: [not item.nodeid.startswith(path) for path in _SLOW_FIRST])


@pytest.fixture(autouse=True)
def same_draws(monkeypatch):
    """Epochs are dealt and trainings simulated alike in every run."""
    random.seed(0)
    monkeypatch.setattr(secrets, "randbelow", random.randrange)


@pytest.fixture(scope="session")
def reference_data():
    folder = Path(os.environ.get("EUPNEA_REFERENCE_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"No reference data in {folder}; set EUPNEA_REFERENCE_DATA."
        )
    return folder.resolve()
