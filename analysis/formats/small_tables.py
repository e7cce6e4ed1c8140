"""Finds the table in a small CSV file or workbook by the titles of its columns."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import text, workbook
from analysis.formats.numbers import decimal_mark_of, is_number, without_unit
from analysis.formats.registry import head_of

_TITLE_ROWS = 60


@dataclass(frozen=True)
class SmallTable:
    titles: dict[str, str]
    """For each field that was found, its column's title as written."""
    rows: list[tuple[int, dict[str, str]]]
    """Each row's line number, and its cells by field."""
    continental: bool
    warnings: tuple[str, ...]
    other_titles: tuple[str, ...]
    given_mark: str | None = None

    def decimal_mark(self, fields: Collection[str]) -> str:
        cells = (without_unit(row[field]) for _, row in self.rows for field in fields if field in row)
        return self.given_mark or decimal_mark_of(cells, continental=self.continental)


def _places(cells: list[str], fields: Mapping[str, str]) -> dict[str, int]:
    """A field's pattern lists its titles from the best to the least; a unit may follow one."""
    titles = [text.folded(re.sub(r"\s*[(\[].*", "", cell)) for cell in cells]
    places: dict[str, int] = {}
    for field, patterns in fields.items():
        found = (i for name in patterns.split() for i, title in enumerate(titles) if re.fullmatch(name, title))
        if (place := next((i for i in found if i not in places.values()), None)) is not None:
            places[field] = place
    return places


def find_table(path: Path, fields: Mapping[str, str], suffices: Callable[[Collection[str]], bool]) -> SmallTable | None:
    """The rows under the first row of titles whose fields suffice. The titles, if they come again, are left out."""
    is_workbook = workbook.is_workbook(path, head := head_of(path))
    if not is_workbook and not text.is_text(head):
        text.refuse_if_nearly_text(head)
        return None
    for rows in workbook.read_sheets(path) if is_workbook else text.readings(path):
        for at, (_, titles) in enumerate(rows[:_TITLE_ROWS]):
            places = _places(titles, fields)
            if not suffices(places) or (len(titles) == 1 and not is_workbook and re.search("[,;|\t]", titles[0])):
                continue
            body = [(line, cells + [""] * len(titles)) for line, cells in rows[at + 1 :] if cells != titles]
            closing = []
            while body and text.is_closing_row(body[-1][1]):
                closing.append(f"Line {body.pop()[0]} was left out, as it closes the table.")
            if not is_workbook and (long := [n for n, cells in body if any(cells[len(titles) :])]):
                raise InputError(
                    f"Line {long[0]} has more cells than there are titles. Put its text in quotation marks."
                )
            body = [(line, cells) for line, cells in body if not cells[0].startswith("#") or any(map(is_number, cells))]
            return SmallTable(
                titles={field: titles[place] for field, place in places.items()},
                rows=[(line, {field: cells[place] for field, place in places.items()}) for line, cells in body],
                continental=not is_workbook and ";" in text.decoded(head).splitlines()[0],
                warnings=(*closing, *(() if is_workbook else text.code_page_warning(path))),
                other_titles=tuple(title for i, title in enumerate(titles) if title and i not in places.values()),
            )
    return None
