"""A document's tables as an xlsx workbook: a sheet each, numbers as numbers, and text as text."""

import io
from typing import Any

from xlsxwriter import Workbook

from webapp.documents.cells import unwrapped
from webapp.documents.model import Column, Document, Kind, Table, Text

_FORMATS: dict[Kind, str] = {
    "kappa": "0.000",
    "change": "+0.000;-0.000",
    "deviation": "0.000",
    "interval": "0.000",
    "percent": "0.0%",
}
_UNITS: dict[Kind, str] = {"duration": " (s)", "clock": " (s)"}


def _titles(column: Column) -> list[str]:
    if column.kind == "interval":
        return [f"{column.title}, low", f"{column.title}, high"]
    return [column.title + _UNITS.get(column.kind, "")]


def _spread(table: Table, row: Any) -> list[tuple[Any, Kind]]:
    """An interval takes two cells, and a named value's unit joins its name."""
    cells: list[tuple[Any, Kind]] = []
    for cell, column in zip(row, table.columns, strict=True):
        value, kind = unwrapped(cell, column.kind)
        if not table.has_header and cells:
            cells[0] = (cells[0][0] + _UNITS.get(kind, ""), "text")
        cells += [(end, kind) for end in value or (None, None)] if kind == "interval" else [(value, kind)]
    return cells


def _write_table(book: Workbook, table: Table, styles: dict[str, Any]) -> None:
    sheet = book.add_worksheet(table.id[:31])
    for x, title in enumerate(title for column in table.columns for title in _titles(column)):
        sheet.write_string(0, x, title, styles["header"])
    for y, row in enumerate(table.rows, 1):
        for x, (value, kind) in enumerate(_spread(table, row)):
            if isinstance(value, int | float):
                sheet.write_number(y, x, value, styles.get(kind))
            elif value:
                sheet.write_string(y, x, str(value))
    sheet.freeze_panes(1, 0)
    sheet.autofit(420)


def workbook_of(document: Document) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        styles = {"header": book.add_format({"bold": True})}
        styles |= {kind: book.add_format({"num_format": pattern}) for kind, pattern in _FORMATS.items()}
        about, tables = book.add_worksheet("about"), list(document.every(Table))
        remarks = [block.text for one in document.sections for block in one.blocks if isinstance(block, Text)]
        contents = [
            " ".join([f"Sheet {table.id[:31]}:", table.title and f"{table.title}.", table.note]) for table in tables
        ]
        for y, line in enumerate([document.title, document.notice, *remarks, *contents]):
            about.write_string(y, 0, line)
        for table in tables:
            _write_table(book, table, styles)
    return output.getvalue()
