"""Finds out how a table of signals is written, from its first lines."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile

import numpy as np

from analysis.channels import recognise
from analysis.errors import InputError, NeedsChannels, NoSignals
from analysis.formats import limits
from analysis.formats.clock import is_clock, is_date, unit_s
from analysis.formats.columns import looks_like_time, names_time
from analysis.formats.numbers import decimal_mark_of, is_missing, is_number, number_in
from analysis.formats.text import SEPARATORS, SPACES, Row, named_separator, split_rows, usual_width

_RATE = re.compile(
    r"(?:sampl\w*[ _]*(?:rate|freq\w*)|\bfs|^\W*(?:rate|frequency))\W*(?:hz\W*)?(\d+(?:[.,]\d+)?)\s*(khz)?", re.I | re.M
)
_CELL_OF_HERTZ = re.compile(r"(\d+(?:[.,]\d+)?)\s*(?:(khz)|hz)?", re.I)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[mμµukn]?(v|s|sec|a|g|ohms?)|volts?|seconds|%|a\.?u\.?|bpm|min|hz|-|units?|.*:.*|", re.I
)
_NO_NUMBERS = "The file holds no rows of numbers. Export the recording as a table with a column for each channel."


@dataclass(frozen=True)
class Layout:
    separator: str
    decimal_mark: str
    width: int
    first_line: int
    """Of the data, from 1."""
    titles: tuple[str, ...]
    """Empty where a column has none."""
    units: tuple[str, ...]
    numeric: tuple[int, ...]
    """The columns that hold numbers."""
    clock: int | None = None
    """The column that holds clock times."""
    declared_hz: float | None = None
    late: tuple[int, ...] = ()
    """Those of `numeric` that are empty at first, and may yet turn out to hold remarks."""

    def time_unit_s(self, column: int) -> float | None:
        return unit_s(self.titles[column]) or unit_s(self.units[column])


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_clock(cell)


def _is_data(cells: Sequence[str]) -> bool:
    """At least half values, so that a column of remarks does no harm."""
    filled = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(_is_value, filled)) >= len(filled) > 0


def _last_data(rows: Sequence[Row]) -> list[Row]:
    """Where words fill most columns, two values make a row one of data."""
    data = (row for row in reversed(rows) if _is_data(row[1]))
    wordy = (row for row in reversed(rows) if sum(map(_is_value, row[1])) > 1)
    return list(islice(data, 60)) or list(islice(wordy, 60))


def _score(rows: list[Row]) -> float:
    """The share of the last rows' cells that are values, if the rows are tables' rows at all."""
    cells = [cell for _, row in rows[-40:] for cell in row[:50] if not is_missing(cell)]
    return sum(_is_value(cell) or is_date(cell) for cell in cells) / len(cells) if cells else 0


def _lone_comma_is_decimal(rows: list[Row]) -> bool:
    """For rows such as `23,52`, which are one number or two."""
    data = [cells for _, cells in rows if _is_data(cells)]
    if not all(re.fullmatch(r"-?\d+(,\d+([eE][+-]?\d+)?)?", ",".join(cells)) for cells in data[-200:]):
        return False
    if any(cells[0] == "-0" or re.match(r"0\d", cells[-1]) for cells in data if len(cells) == 2):
        return True
    if titles := [cells for _, cells in rows[:-5] if not _is_data(cells)]:
        return len(titles[-1]) == 1
    if looks_like_time(np.array([number_in(cells[0]) for cells in data], float)):
        return False
    raise NeedsChannels(f"The row {','.join(data[-1])!r} could be one number or two. Say which the decimal mark is.")


def _separator(lines: list[str], decimal_mark: str | None) -> str:
    if named := named_separator(lines[0]):
        return named
    tail = [line for line in lines if re.search(r"\d", line)][-60:]
    splits = {mark: list(split_rows(tail, mark)) for mark in SEPARATORS}
    fitting = [mark for mark, rows in splits.items() if usual_width(rows) > 1 and _score(rows) >= 0.3]
    # A tab, a semicolon or a bar is never part of a number; a comma or a space may be.
    best = next((mark for mark in fitting if mark in "\t;|"), None)
    best = best or max(fitting, key=lambda mark: _score(splits[mark]), default=";")
    if best == SPACES and "," in fitting and all(re.search(r",\s", line) for line in tail[-5:]):
        best = ","
    if best == "," and usual_width(splits[","]) == 2 and decimal_mark != ".":
        return ";" if decimal_mark or _lone_comma_is_decimal(list(split_rows(lines, ","))) else ","
    return best


def _first_data_row(rows: list[Row], width: int) -> int:
    """Where rows begin whose columns hold what the last rows' do. A title such as `Rate,50` is thus no data."""
    tail = [cells for _, cells in _last_data(rows)]
    valued = [i for i in range(width) if 2 * sum(len(row) > i and _is_value(row[i]) for row in tail) > len(tail)]

    def fits(cells: list[str]) -> bool:
        held = [cells[i] for i in valued if i < len(cells)]
        if len(held) < len(valued) or not all(_is_value(cell) or is_missing(cell) for cell in held):
            return False
        return any(map(_is_value, held)) or all(cell.casefold() == "nan" for cell in held)

    fitting = [fits(cells) for _, cells in rows]
    if not valued or not any(fitting):
        raise NoSignals(_NO_NUMBERS)
    first = fitting.index(True)
    before = rows[first - 1][1] if first else []
    if len(before) == width and any(map(_is_value, before)) and all(re.search(r"\d", before[i]) for i in valued):
        first -= 1  # A first row with a faulty cell is reported like any other, and not taken for a title.
    # Numbers among the title rows are followed by a row of column titles.
    for i in range(first + 1, min(first + 30, len(rows) - 3)):
        cells = rows[i][1]
        if len(cells) >= width > 1 and not any(map(_is_value, cells)) and sum(map(bool, cells)) > 1 and not fitting[i]:
            return fitting.index(True, i) if any(fitting[i:]) else first
    return first


def _are_units(cells: list[str], above: list[str]) -> bool:
    """No list holds every unit, so a row also counts if the one above it plainly has the titles."""
    if sum(bool(_UNIT.fullmatch(cell)) for cell in cells) > len(cells) / 2:
        return True
    if len(cells) != len(above) or recognise(cells):
        return False
    return bool(recognise(above)) or (names_time(above[0]) and unit_s(cells[0]) is not None)


def _above_data(lines: list[str], rows: list[Row], separator: str, width: int) -> list[Row]:
    """Between columns that spaces align, a title may hold single spaces of its own."""
    if separator != SPACES:
        return rows
    aligned = ((line, cells, re.split(r"\s{2,}", lines[line - 1].strip())) for line, cells in rows)
    return [(line, titles if len(titles) == width < len(cells) else cells) for line, cells, titles in aligned]


def _titles_and_units(
    above: list[Row], data: list[list[str]], needed: int, separator: str
) -> tuple[list[str], list[str]]:
    width = min(map(len, data))

    def padded(cells: list[str]) -> list[str]:
        return (cells + [""] * width)[:width]

    rows = [cells[1:] if cells[0] == "#" else cells for _, cells in above if not named_separator(",".join(cells))]
    units = padded([])
    if len(rows) > 1 and _are_units(rows[-1], rows[-2]):
        units = padded(rows.pop())
    if not rows or _RATE.search(" ".join(rows[-1])):
        return padded([]), units
    if len(rows[-1]) == needed - 1 and all(cells[0] == str(number) for number, cells in enumerate(data[:200], 1)):
        rows[-1] = ["", *rows[-1]]  # R numbers its rows, in a column that has no title.
    if 1 < len(rows[-1]) < needed:
        raise InputError(
            f"Line {above[-1][0]} names {len(rows[-1])} columns, but the rows below hold {needed}. If commas are both "
            "the separator and the decimal mark, save the file with semicolons between columns."
        )
    # Rows may leave out a last column, such as one of remarks, where it is empty.
    surplus = any(rows[-1][width:]) and (separator == SPACES or width == 1 or not recognise(rows[-1][:width]))
    fits = len(rows[-1]) >= needed and (sum(map(bool, rows[-1])) > 1 or needed < 3) and not surplus
    return padded([cell.strip("#' ") for cell in rows[-1]] if fits else []), units


def _stated_hz(text: str, separator: str) -> float | None:
    """The rate in the lines above the data, unless they give several, or one such as 1,000 that reads two ways."""
    rates = set()
    for match in _RATE.finditer(text):
        if re.fullmatch(r"[1-9][.,]\d{3}", match[1]) and not match[2]:
            return None
        rest = text[match.start(1) :].partition("\n")[0]
        cells = [cell.strip('" ') for cell in rest.split(separator)] if separator != SPACES else []
        each = list(takewhile(bool, (_CELL_OF_HERTZ.fullmatch(cell) for cell in cells)))
        for found in filter(None, each if len(each) > 1 else [match]):
            rates.add(float(found[1].replace(",", ".")) * (1000 if found[2] else 1))
    return (rates.pop() or None) if len(rates) == 1 else None


def layout_of(lines: list[str], decimal_mark: str | None = None) -> Layout:
    if not any(line.strip() for line in lines):
        raise NoSignals(_NO_NUMBERS)
    separator = _separator(lines, decimal_mark)
    rows = list(split_rows(lines, separator))
    width = usual_width(_last_data(rows))
    limits.check_channel_count(width - 1)
    first = _first_data_row(rows, width)
    data = [cells + [""] * (width - len(cells)) for _, cells in rows[first:] if any(map(_is_value, cells))]

    def mostly(test: Callable[[str], bool], column: int) -> bool:
        filled = [row[column] for row in data[:200] if not is_missing(row[column])]
        return 2 * sum(map(test, filled)) > len(filled)

    clocks = [i for i in range(width) if mostly(is_clock, i)]
    # A workbook's column of dates reads as midnight in every row.
    clock = min(clocks, key=lambda i: all(row[i].endswith("T00:00:00.000") for row in data[:200]), default=None)
    valued = [i for i in range(width) if mostly(is_number, i)]
    above = _above_data(lines, rows[:first], separator, width)
    titles, units = _titles_and_units(above, data, max(valued, default=0) + 1, separator)
    # A titled column that is empty so far may be a sensor that was attached late.
    late = [i for i in range(width) if (titles[i] or i < width - 1) and all(is_missing(row[i]) for row in data[:200])]
    numbers = (row[i] for row in data for i in valued[:50])
    return Layout(
        separator=separator,
        decimal_mark=decimal_mark or decimal_mark_of(numbers, continental=separator == ";" and width > 1),
        width=width,
        first_line=rows[first][0],
        titles=tuple(titles),
        units=tuple(units),
        numeric=tuple(sorted(valued + late)),
        clock=clock,
        late=tuple(late),
        declared_hz=_stated_hz("".join(lines[: rows[first][0] - 1]), separator),
    )
