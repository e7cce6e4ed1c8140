"""A table's cells as they are printed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from webapp.documents.model import Kind, Link, Table, Value
from webapp.web import filters


def clock(seconds: float) -> str:
    """Time since the recording's start."""
    minutes, second = divmod(int(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"


def rate(per_hour: float | None) -> str:
    """Under one an hour it keeps two figures: events are rare, and one in a night must not read as none."""
    if per_hour is None or not 0 < per_hour < 0.995:
        return filters.decimal(per_hour)
    return f"{per_hour:.{1 - math.floor(math.log10(per_hour))}f}"


_WRITERS: dict[Kind, Callable[[Any], str]] = {
    "text": str,
    "count": lambda value: f"{value:,.0f}",
    "number": lambda value: f"{value:.4g}",
    "decimal": filters.decimal,
    "rate": rate,
    "kappa": filters.kappa,
    "change": lambda value: f"{value:+.3f}",
    "deviation": lambda value: f"{value:.3f}",
    "interval": filters.interval,
    "percent": filters.percent,
    "duration": filters.duration,
    "clock": clock,
    "p": lambda value: "< 0.001" if value < 0.001 else f"{value:.3f}",
}


def unwrapped(cell: Any, kind: Kind) -> Value:
    return cell if isinstance(cell, Value) else Value(cell.text if isinstance(cell, Link) else cell, kind)


def written(cell: Any, kind: Kind) -> str:
    """None is an undefined kappa, or a missing value of any other kind. An empty string is a blank."""
    value, kind = unwrapped(cell, kind)
    if value is None:
        return "undefined" if kind == "kappa" else "–"
    return "" if value == "" else _WRITERS[kind](value)


@dataclass(frozen=True)
class Cell:
    text: str
    is_number: bool
    url: str = ""


def printed_rows(table: Table) -> list[list[Cell]]:
    return [
        [
            Cell(written(cell, column.kind), column.kind != "text", cell.url if isinstance(cell, Link) else "")
            for cell, column in zip(row, table.columns, strict=True)
        ]
        for row in table.rows[: table.most_rows]
    ]


def printed_note(table: Table) -> str:
    if table.most_rows is None or len(table.rows) <= table.most_rows:
        return table.note
    return f"The first {table.most_rows} of {len(table.rows):,} rows; the workbook has them all. {table.note}".strip()
