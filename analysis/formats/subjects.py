"""Subjects and their characteristics in a CSV file or workbook."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import limits
from analysis.formats.numbers import SPREADSHEET_ERRORS, is_missing, number_in, without_unit
from analysis.formats.small_tables import SmallTable, find_table
from analysis.formats.spreadsheet_text import unguarded
from analysis.formats.text import WESTERN_NOTE, folded

LARGEST_BYTES = 8 << 20
MOST_SUBJECTS = 10_000

_AGE_UNIT = "(in)?(weeks|wks?|w|days|d)?"
_FIELDS = {
    "code": "(subject|participant|study)?code (subject|participant|study)(id|no|number) subject participant id",
    "site": "site(name)? hospital cent(re|er)",
    "sex": "sex gender sexe geschlecht sexo",
    "weight_kg": "(weight|poids|gewicht|peso)(in)?(kg|g|grams|lbs?)?",
    "gestational_age_weeks": f"(gestationalage|gestation|ga)(atbirth)?{_AGE_UNIT}",
    "postmenstrual_age_weeks": f"(postmenstrualage|pma){_AGE_UNIT}",
}
_UNITS = {
    "weight_kg": {"kg": 1}
    | dict.fromkeys(("g", "gr", "gm", "gram", "grams", "gramm", "grammes"), 1e-3)
    | dict.fromkeys(("lb", "lbs", "pound", "pounds"), 0.45359237),
    "gestational_age_weeks": (_WEEKS := {"weeks": 1, "wks": 1, "wk": 1, "w": 1, "days": 1 / 7, "d": 1 / 7}),
    "postmenstrual_age_weeks": _WEEKS,
}
_SEXES = {
    "female": "f female girl feminin fille w weiblich femenino",
    "male": "m male boy masculin garcon mannlich masculino",
}
_OTHER_UNIT = re.compile(r"\b(oz|ounces?|months?|years?|(per)?centiles?|z|sds)\b", re.IGNORECASE)
_WEEKS_AND_DAYS = re.compile(r"(\d\d)\s*(?:\+|w|\s)\s*([0-6])\s*(?:d|/7)?", re.IGNORECASE)


@dataclass(frozen=True)
class SubjectRow:
    line: int
    code: str
    site: str
    """Empty if the table does not say."""
    characteristics: dict[str, str | float]
    """Only those that the row gives."""


@dataclass(frozen=True)
class SubjectTable:
    rows: tuple[SubjectRow, ...]
    warnings: tuple[str, ...]


def _unit_in(text: str, field: str) -> float | None:
    if field != "weight_kg" and re.search(r"\bw(ee)?k?s?\W+(and\W+)?d(ays)?\b", text, re.IGNORECASE):
        return 1  # Under "weeks+days", a plain 32 is weeks.
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())
    return _UNITS[field].get(words[-1]) if words else None


def _measure(cell: str, field: str, *, mark: str, unit: float) -> float | None:
    if field != "weight_kg" and (match := _WEEKS_AND_DAYS.fullmatch(cell)):
        return round(int(match[1]) + int(match[2]) / 7, 3)
    own_unit = _unit_in(cell, field)
    value = number_in(without_unit(cell) if own_unit else cell, mark)
    return round(value * (own_unit or unit), 4) if value is not None and math.isfinite(value) else None


def _row(table: SmallTable, line: int, cells: dict[str, str], *, mark: str, units: dict[str, float]) -> SubjectRow:
    if not cells["code"]:
        raise InputError(f"Line {line} has no code. Give it one, or remove the row.")
    found: dict[str, str | float] = {}
    if not is_missing(sex := cells.get("sex", "")) and folded(sex) not in ("u", "unknown"):
        if not (known := [name for name, spellings in _SEXES.items() if folded(sex) in spellings.split()]):
            raise InputError(f"Line {line} gives the sex as {sex[:40]!r}. Write female or male, or leave it empty.")
        found["sex"] = known[0]
    for field, unit in units.items():
        if not is_missing(cell := cells[field]) or cell.casefold() in SPREADSHEET_ERRORS:
            if (value := _measure(cell, field, mark=mark, unit=unit)) is None:
                raise InputError(f"Line {line} has {cell[:40]!r} under {table.titles[field]!r}. Give a number.")
            found[field] = value
    return SubjectRow(line, unguarded(cells["code"]), unguarded(cells.get("site", "")), found)


def _refuse_garbled_codes(table: SmallTable) -> None:
    """Western words have an accent here and there. A run of them is another code page, read as the Western one."""
    garbled = r"\ufffd|[\x80-\u2122]{2}" if WESTERN_NOTE in table.warnings else r"\ufffd"
    for line, cells in table.rows:
        if re.search(garbled, cells["code"]):
            raise InputError(
                f"Line {line} has a code that reads {cells['code'][:40]!r}. Save the file as UTF-8 or xlsx."
            )


def read_subjects(path: Path, *, decimal_mark: str | None = None) -> SubjectTable:
    """Any other column, such as a name or a date of birth, is left out."""
    if path.stat().st_size > LARGEST_BYTES:
        raise limits.OverLimit(f"A table of subjects may hold {LARGEST_BYTES >> 20} MB. Split it.")
    # A title above the table may itself read "Subject", so a row with further titles is preferred.
    table = find_table(path, _FIELDS, lambda fields: "code" in fields and len(fields) > 1)
    table = table or find_table(path, _FIELDS, lambda fields: "code" in fields)
    if table is None or not table.rows:
        raise InputError("The file needs a column titled code, and a row for each subject. Save it as CSV or xlsx.")
    if len(table.rows) > MOST_SUBJECTS:
        raise limits.OverLimit(f"The table has over {MOST_SUBJECTS:,} subjects. Split it.")
    _refuse_garbled_codes(table)
    measures, first = [field for field in _UNITS if field in table.titles], table.rows[0][1]
    in_row = {f: _unit_in(first[f], f) for f in measures if not re.search(r"\d", first[f])}
    has_units_row = any(in_row.values()) and not re.search(r"\w", first["code"])
    table = replace(table, rows=table.rows[has_units_row:], given_mark=decimal_mark)
    for title in (table.titles[field] for field in measures):
        if _OTHER_UNIT.search(title):
            raise InputError(
                f"The unit of {title!r} is not read. Give weights in kg, g or lb, and ages in weeks or days."
            )
    units = {field: _unit_in(table.titles[field], field) or in_row.get(field) or 1 for field in measures}
    mark = table.decimal_mark(measures)
    rows = tuple(_row(table, line, cells, mark=mark, units=units) for line, cells in table.rows)
    note = f"These columns were left out: {', '.join(table.other_titles[:20])}."
    return SubjectTable(rows, (*table.warnings, *[note] * bool(table.other_titles)))
