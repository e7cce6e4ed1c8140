"""Signals in MATLAB files: RIPScore's layout, or else every vector and column, however deeply nested."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.channels import role_of
from analysis.errors import InputError
from analysis.formats import limits, matlab_hdf5, matlab_v5
from analysis.formats.clock import unit_s
from analysis.formats.columns import Column, Times, looks_like_time, names_time, source_of_columns
from analysis.formats.combining import side_by_side
from analysis.formats.damage import reading
from analysis.formats.matlab_v5 import Variables
from analysis.formats.source import Hints, Source
from analysis.formats.text import folded

_RIPSCORE_COLUMNS = ("Ribcage", "Abdomen", "PPG", "SpO2")
_RATE_NAME = re.compile(r"fs|sr|srate|fsample|(sampling|sample)?(rate|freq|frequency)(hz)?")
_TITLES_NAME = re.compile(r"(column|channel|signal)?(labels?|names|titles)|channels")
_SHORTEST = 16


def is_matlab(path: Path, head: bytes) -> bool:
    return head.startswith(b"MATLAB ") and head[126:128] in (b"IM", b"MI")


def read_variables(path: Path) -> Variables:
    with reading("MATLAB file"), path.open("rb") as file:
        is_hdf5 = file.read(520)[512:] == b"\x89HDF\r\n\x1a\n"
        return matlab_hdf5.read_variables(path) if is_hdf5 else matlab_v5.read_variables(path)


def _floats(values: NDArray[Any]) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.array(values, np.float64)


def _parent(name: str) -> str:
    return name.rpartition("/")[0]


def _beside(variables: Variables, parent: str) -> Iterator[tuple[str, NDArray[Any]]]:
    return ((name.rpartition("/")[2], values) for name, values in variables.items() if _parent(name) == parent)


def _rate_hz(variables: Variables, name: str) -> float | None:
    """From a number such as `fs`, beside the variable or in a structure that holds it. `fs_NAME` comes first."""
    while name:
        name, _, own = name.rpartition("/")
        numbers = [(folded(leaf), x) for leaf, x in _beside(variables, name) if x.size == 1 and x.dtype.kind in "fiu"]
        own = folded(own)
        its_own = [(leaf.removeprefix(own).removesuffix(own), x) for leaf, x in numbers if own in leaf]
        for leaf, values in its_own + numbers:
            if _RATE_NAME.fullmatch(leaf):
                return rate_hz if 0 < (rate_hz := float(values.item())) < 1e7 else None
    return None


def _titles(variables: Variables, name: str, count: int) -> list[str] | None:
    """From a list of texts such as `labels` beside a matrix, with one for each column."""
    prefix, lists = f"{_parent(name)}/".lstrip("/"), dict[str, list[str]]()
    for other, values in variables.items():
        leaf = other.removeprefix(prefix).partition("/")[0]
        if other.startswith(prefix) and values.dtype.kind == "U" and _TITLES_NAME.fullmatch(folded(leaf)):
            lists.setdefault(leaf, []).extend(values.tolist())
    return next((titles for titles in lists.values() if len(titles) == count), None)


def _source(variables: Variables, name: str, hints: Hints) -> Source:
    values = variables[name]
    matrix = values.reshape(-1, 1) if values.size == max(values.shape) else values
    matrix = matrix.T if matrix.shape[0] < matrix.shape[1] else matrix
    limits.check_channel_count(count := matrix.shape[1])
    titles = _titles(variables, name, count) if count > 1 else [name]
    timed = count > 1 and (names_time(titles[0]) if titles else looks_like_time(_floats(matrix[:2000, 0])))
    # Where the file has titles of its own, they say which column is which.
    ripscore = name == "data" and count == 5 and timed and not (titles and any(map(role_of, titles)))
    names = ["", *_RIPSCORE_COLUMNS] if ripscore else titles or [f"{name}/{i + 1}" for i in range(count)]
    columns = [Column(names[i], i + 1, partial(_floats, matrix[:, i])) for i in range(count)]
    stamps = [
        Times(_floats(other.ravel()), unit_s(leaf))
        for leaf, other in _beside(variables, _parent(name))
        if names_time(leaf) and other.dtype.kind in "fiu" and other.size == len(matrix)
    ]
    times = Times(columns.pop(0).load(), unit_s(titles[0]) if titles else None) if timed else next(iter(stamps), None)
    title = "RIPScore MAT" if name == "data" and count == 5 and timed else "MATLAB"
    return source_of_columns(title, columns, times, declared_hz=_rate_hz(variables, name), given_hz=hints.rate_hz)


def open_matlab(path: Path, hints: Hints) -> Source:
    variables = read_variables(path)
    names = [
        name
        for name, values in variables.items()
        if values.dtype.kind in "fiu" and values.ndim == 2 and values.size and max(values.shape) >= _SHORTEST
        if not names_time(name.rpartition("/")[2])
    ]
    limits.check_channel_count(len(names))
    sources, refusals = [], []
    for name in names:
        try:
            sources.append(_source(variables, name, hints))
        except InputError as refusal:  # A variable that nobody wants must not keep out the others.
            refusals.append(InputError(f"Variable {name}: {refusal}"))
    if not sources:
        raise (refusals or [InputError("The MATLAB file holds no vector or matrix of samples. Save those in it.")])[0]
    if whole := next((s for s in sources if len(sources) == 1 or s.format == "RIPScore MAT"), None):
        return whole
    longest = max(sources, key=lambda source: source.duration_s or 0)
    channels = tuple(replace(channel, column=None) for source in sources for channel in source.channels)
    notes = [f"{len(refusals)} variable(s) could not be read as signals."] if refusals else []
    stamps_s = [source.first_stamp_s for source in sources if source.first_stamp_s is not None]
    if len(stamps_s) == len(sources) and 0 < np.ptp(stamps_s) < (longest.duration_s or 0):
        aligned = side_by_side([("", source) for source in sources])
        channels = tuple(replace(moved, name=was.name) for moved, was in zip(aligned.channels, channels, strict=True))
        longest = aligned
    return Source("MATLAB", channels, longest.duration_s, longest.gaps, (*longest.warnings, *notes))
