"""What every benchmark shares."""

import os
import platform
import resource
import sys
from pathlib import Path

REFERENCE_DATA = Path(os.environ.get("EUPNEA_REFERENCE_DATA") or Path(__file__).parents[2] / "shared" / "data")


def describe_machine() -> str:
    return f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"


def peak_memory_mb() -> float:
    """The most that this process has held at once."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
