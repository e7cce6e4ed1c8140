"""Signals in delimited text, a column for each."""

import re
from pathlib import Path

import numpy as np

from analysis.errors import InputError
from analysis.formats.columns import source_of_columns
from analysis.formats.source import Source
from analysis.formats.text import number_in, read_rows

_TIME = re.compile(r"(t|time|seconds)[ _(\[]*(s|sec|seconds|(?P<ms>ms))?[)\]]?", re.IGNORECASE)


def open_table(path: Path) -> Source:
    rows = read_rows(path)
    named = bool(rows) and any(number_in(cell) is None for cell in rows[0][1])
    if len(rows) <= named:
        raise InputError("The file holds no rows of numbers. Export the recording as a table, a column a channel.")
    names = rows.pop(0)[1] if named else [f"Column {i + 1}" for i in range(len(rows[0][1]))]
    values = np.empty((len(rows), len(names)))
    for row, (line, cells) in enumerate(rows):
        numbers = [number_in(cell) for cell in cells]
        if len(numbers) != len(names) or None in numbers:
            raise InputError(f"Line {line} should hold {len(names)} numbers. Correct or remove it.")
        values[row] = numbers
    if time := _TIME.fullmatch(names[0]):
        return source_of_columns("Table", names[1:], values[:, 1:], values[:, 0] / (1000 if time["ms"] else 1))
    return source_of_columns("Table", names, values, None)
