"""RIPScore's scored MATLAB files: `SCORING.Events` has a row of start, end, code and timestamp for each segment."""

from pathlib import Path

import numpy as np

from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, labels_of
from analysis.formats.matlab import read_variables
from analysis.formats.source import Hints
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, SIGH, SYNCHRONOUS, UNKNOWN

PATTERNS = {1: PAUSE, 2: ASYNCHRONOUS, 3: MOVEMENT, 4: SYNCHRONOUS, 5: SIGH, 99: UNKNOWN}


def read_ripscore(path: Path, hints: Hints) -> Labels:
    variables = read_variables(path)
    events = variables.get("SCORING/Events")
    if events is not None and not events.size:
        return labels_of("RIPScore MAT", [])
    if events is None or events.dtype.kind not in "fiu" or events.ndim != 2 or events.shape[1] < 3:
        raise InputError(
            "The MATLAB file has no SCORING.Events with start, end and code. Choose RIPScore's scored file."
        )
    names: dict[int, str] = PATTERNS.copy()
    if (own := variables.get("SCORING/Labels")) is not None and own.dtype.kind in "fiu":
        # Eupnea's own exports name the codes from 100 on, in UTF-8 with a zero between names.
        names |= enumerate(
            np.nan_to_num(own).clip(0, 255).astype(np.uint8).tobytes().decode(errors="replace").split("\0"), 100
        )
    spans = ((start, end, names.get(code) or f"code {code:g}") for start, end, code in events[:, :3].tolist())
    return labels_of("RIPScore MAT", spans)
