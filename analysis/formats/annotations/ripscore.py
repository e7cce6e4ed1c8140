"""RIPScore's scored MATLAB files: `SCORING.Events` has a row of start, end, code and timestamp for each segment."""

from pathlib import Path

from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, labels_of
from analysis.formats.matlab import read_variables
from analysis.formats.source import Hints
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SIGH, SYNCHRONOUS, UNKNOWN

PATTERNS = {1: PAUSE, 2: ASYNCHRONOUS, 3: MOVEMENT, 4: SYNCHRONOUS, 5: SIGH, 99: UNKNOWN}


def read_ripscore(path: Path, hints: Hints) -> Labels:
    events = read_variables(path).get("SCORING/Events")
    if events is not None and not events.size:
        return labels_of("RIPScore MAT", [])
    if events is None or events.dtype.kind not in "fiu" or events.ndim != 2 or events.shape[1] < 3:
        raise InputError(
            "The MATLAB file has no SCORING.Events with start, end and code. Choose RIPScore's scored file."
        )
    spans = ((start, end, PATTERNS.get(code) or f"code {code:g}") for start, end, code in events[:, :3].tolist())
    return labels_of("RIPScore MAT", spans)
