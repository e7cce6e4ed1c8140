"""MATLAB files in RIPScore's layout: a matrix `data` of time, ribcage, abdomen, PPG and SpO2."""

from pathlib import Path

import numpy as np
from scipy.io import loadmat

from analysis.errors import InputError
from analysis.formats.columns import source_of_columns
from analysis.formats.source import Source


def is_matlab(head: bytes) -> bool:
    return head.startswith(b"MATLAB ")


def open_matlab(path: Path) -> Source:
    try:
        data = loadmat(path, variable_names=["data"]).get("data")
    except Exception as error:  # SciPy raises many kinds of error for a damaged file.
        raise InputError(f"The MATLAB file cannot be read ({error}). Save it again with the -v7 option.") from error
    if data is None or data.ndim != 2 or data.shape[1] != 5 or data.dtype.kind not in "fiu":
        raise InputError("The MATLAB file needs a matrix `data` with five columns: time, ribcage, abdomen, PPG, SpO2.")
    data = data.astype(np.float64)
    return source_of_columns("RIPScore MAT", ["Ribcage", "Abdomen", "PPG", "SpO2"], data[:, 1:], data[:, 0])
