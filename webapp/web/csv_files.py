"""Tables as CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence

from analysis.formats.spreadsheet_text import guarded


def csv_line(row: Sequence[object]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(guarded(cell) if isinstance(cell, str) else cell for cell in row)
    return text.getvalue()


def as_csv(columns: Iterable[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(map(csv_line, (list(columns), *rows)))
