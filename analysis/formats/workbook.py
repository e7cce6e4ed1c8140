"""Excel workbooks, new (xlsx) and old (xls), as rows of text."""

import csv
import io
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path

from analysis.errors import InputError, NeedsChannels
from analysis.formats import limits
from analysis.formats.damage import reading
from analysis.formats.scratch import Scratch
from analysis.formats.source import Hints, Source
from analysis.formats.table import open_table
from analysis.formats.text import Row, tidy

_OLD_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_MOST_ROWS = 1 << 20


def is_workbook(path: Path, head: bytes) -> bool:
    if not head.startswith(b"PK"):
        return head.startswith(_OLD_MARK)
    with reading("zip archive"), zipfile.ZipFile(path) as archive:
        return "xl/workbook.xml" in archive.namelist()


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:06.3f}"
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="milliseconds")
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from looking like a grouped thousand.
        return str(int(value)) if value.is_integer() else f"{value!r}0" if value == round(value, 3) else repr(value)
    return "" if value is None else tidy(str(value))


def _old_sheets(path: Path) -> Iterator[Iterator[list[object]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=path.read_bytes(), logfile=io.StringIO())

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype != xlrd.XL_CELL_DATE:
            return cell.value
        moment = xlrd.xldate.xldate_as_datetime(float(cell.value), book.datemode)
        return moment.time() if float(cell.value) < 1 else moment

    for sheet in book.sheets():
        yield ([value(cell) for cell in row] for row in sheet.get_rows())


def _new_sheets(path: Path) -> Iterator[Iterator[list[object]]]:
    import openpyxl

    with zipfile.ZipFile(path) as archive:
        limits.check_expanded_size(sum(member.file_size for member in archive.infolist()))
    with path.open("rb") as file:
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            yield (list(row) for row in islice(sheet.iter_rows(values_only=True), _MOST_ROWS))


def _sheets(path: Path) -> Iterator[Iterator[Row]]:
    for sheet in _new_sheets(path) if zipfile.is_zipfile(path) else _old_sheets(path):
        rows = ((line, [_text(value) for value in row]) for line, row in enumerate(sheet, 1))
        yield (row for row in rows if any(row[1]))


def read_sheets(path: Path) -> list[list[Row]]:
    """For small workbooks, such as those of labels or subjects."""
    with reading("Excel workbook"):
        return [list(rows) for rows in _sheets(path)]


def open_workbook(path: Path, hints: Hints) -> Source:
    """The signals of the longest sheet."""
    scratch, lengths = Scratch(), []
    with reading("Excel workbook"):
        for number, rows in enumerate(_sheets(path)):
            with (scratch.folder / str(number)).open("w", encoding="utf-8", newline="") as file:
                writer, written, width = csv.writer(file, delimiter="\t"), 0, 2
                for line, cells in rows:
                    width = max(width, len(cells))
                    writer.writerows([[]] * (line - written - 1) + [cells + [""] * (width - len(cells))])
                    written = line
            lengths.append(written)
    if not any(lengths):
        raise InputError("The workbook is empty. Save it again.")
    if sum(length > max(100, max(lengths) / 10) for length in lengths) > 1:
        raise InputError("Several sheets of the workbook could hold the signals. Save the right one as its own file.")
    try:
        return open_table(scratch.folder / str(lengths.index(max(lengths))), hints, "Excel")
    except NeedsChannels:
        raise
    except InputError as error:
        raise InputError(str(error).replace("Line ", "Row ")) from error
