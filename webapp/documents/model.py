"""A document is sections of text, tables and charts. Every string in it is plain text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar

from webapp.documents.charts import Chart

Kind = Literal[
    "text",
    "count",
    "number",
    "decimal",
    "rate",
    "kappa",
    "change",
    "deviation",
    "interval",
    "percent",
    "duration",
    "clock",
    "p",
]


class Link(NamedTuple):
    """A text cell that leads somewhere, on a page."""

    text: str
    url: str


class Column(NamedTuple):
    title: str
    kind: Kind = "text"
    """A percent is a share of 1; a duration and a clock are seconds; an interval is its two ends."""


@dataclass(frozen=True)
class Table:
    id: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    empty: str = "None."
    most_rows: int | None = None
    """How many rows a page or a PDF shows. A workbook holds them all."""
    has_header: bool = True


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["plain", "headline", "notice", "quiet"] = "plain"


Block = Text | Table | Chart
_Found = TypeVar("_Found", Table, Chart)


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    title: str
    sections: Sequence[Section]
    simulated: bool

    @property
    def notice(self) -> str:
        return ("Simulated study. " if self.simulated else "") + "Research software. This is not a diagnosis."

    def every(self, kind: type[_Found]) -> Iterator[_Found]:
        return (block for section in self.sections for block in section.blocks if isinstance(block, kind))


def facts(table_id: str, title: str, rows: Sequence[tuple[str, Any, Kind]]) -> Table:
    """A table of named values, each of its own kind."""
    cells = [(name, Value(value, kind)) for name, value, kind in rows]
    return Table(table_id, title, [Column("Item"), Column("Value")], cells, has_header=False)


class Value(NamedTuple):
    """A cell whose kind is not its column's."""

    value: Any
    kind: Kind
