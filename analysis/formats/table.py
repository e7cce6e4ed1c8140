"""Signals in delimited text, a column for each."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TextIO

import numpy as np

from analysis.errors import InputError
from analysis.formats.clock import DAY_S, unit_s
from analysis.formats.columns import Column, Times, looks_like_time, names_time, source_of_columns
from analysis.formats.source import Hints, Source
from analysis.formats.table_body import CHARACTERS_AT_ONCE, Body
from analysis.formats.table_layout import layout_of
from analysis.formats.text import folded, open_text

_SAMPLE_LINES = 600
_MOST_SAMPLE_LINES = 100_000
_ONLY_MISSING = re.compile(r'[\s,;|"na]{0,200}', re.IGNORECASE)
_LONGEST_LINE = 1 << 16
_COUNTER = re.compile(r"samples?(no|number|index)?|index|idx|row|n|no|unnamed0")


def _time_column(columns: list[Column]) -> Column | None:
    if titled := next((column for column in columns if names_time(column.name or "")), None):
        return titled
    for column in columns[:1] if len(columns) > 1 else []:
        name = column.name or ""
        if (not name or _COUNTER.fullmatch(folded(name)) or unit_s(name)) and looks_like_time(column.load()):
            return column
    return None


def _refuse_other_times(time: Column, columns: list[Column]) -> None:
    """Some exports give each channel a column of times, and then a row is no one moment."""
    for other in columns:
        if time.name and other.name == time.name and not np.array_equal(other.load(), time.load(), equal_nan=True):
            raise InputError(
                f"Columns {time.number} and {other.number} hold different times. "
                "Save each with its signals as a file of its own, and give the files together."
            )


def source_of_body(format_name: str, body: Body, hints: Hints) -> Source:
    layout, columns = body.layout, body.columns()
    if not columns or body.rows < 2:
        raise InputError("The recording is too short: the table holds fewer than two rows of numbers.")
    times, clock_s = None, None
    if time := _time_column(columns) if layout.clock is None or not body.clock.has_seconds else None:
        columns.remove(time)
        _refuse_other_times(time, columns)
        times = Times(time.load(), layout.time_unit_s((time.number or 1) - 1))
    elif layout.clock is not None:
        times = Times(body.clock.seconds(), 1.0)
        clock_s = float(times.values[0]) % DAY_S or None
        if not body.clock.has_seconds:
            raise InputError("Times such as 12:34 could be hours or minutes. Export them with hours and seconds.")
    if not columns:
        raise InputError("The table holds times but no signals. Export it with a column for each channel.")
    notes = body.warnings(timed=times is not None)
    if times is None:
        columns = body.columns(timed=False)
        if any(map(names_time, layout.titles)):
            notes += ("The column of times could not be read, so a jump in it would go unseen. Export it in seconds.",)
    source = source_of_columns(format_name, columns, times, declared_hz=layout.declared_hz, given_hz=hints.rate_hz)
    return replace(source, warnings=source.warnings + notes, clock_s=clock_s)


def _first_lines(file: TextIO) -> list[str]:
    """Enough to tell the layout by, also where the recording begins with missing samples."""
    lines: list[str] = []
    numbered = 0
    while numbered < _SAMPLE_LINES and len(lines) < _MOST_SAMPLE_LINES and (line := file.readline(_LONGEST_LINE)):
        if len(line) == _LONGEST_LINE:
            raise InputError("A line is too long for a table. Export a row for each sample, a column for each channel.")
        lines.append(line)
        numbered += not _ONLY_MISSING.fullmatch(line)
    return lines


def open_table(path: Path, hints: Hints, format_name: str = "Table") -> Source:
    with open_text(path) as file:
        lines = _first_lines(file)
        body = Body(layout_of(lines, hints.decimal_mark))
        body.add("".join(lines[body.layout.first_line - 1 :]))
        while text := file.read(CHARACTERS_AT_ONCE):
            body.add(text + file.readline(_LONGEST_LINE))
    return source_of_body(format_name, body, hints)
