"""Numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable

from analysis.errors import NeedsChannels

_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "nil", "-", "--", "---", "—", "?", ".", "*"}
SPREADSHEET_ERRORS = {"#num!", "#value!", "#div/0!", "#ref!", "#name?", "#null!"}
_MISSING |= SPREADSHEET_ERRORS
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[+-]?(nan|inf|infinity)", re.ASCII)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{other} '’]\d{{3}})+(\{mark}\d*)?") for mark, other in (".,", ",.")
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or cell.casefold() == "nan"


def number_in(cell: str, decimal_mark: str = ".") -> float | None:
    """The cell's number; NaN if it is empty or says that there is none, and None if it holds something else."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    cell = cell.casefold()
    if cell in _MISSING:
        return math.nan
    cell = cell.removeprefix("'").removeprefix('="').removesuffix('"')
    if _GROUPED[decimal_mark].fullmatch(cell):
        cell = re.sub(rf"[^\d{decimal_mark}+-]", "", cell)
    elif decimal_mark == "," and "." in cell and "," in cell:
        return None
    cell = cell.replace(decimal_mark, ".")
    return float(cell) if _PLAIN.fullmatch(cell) else None


def without_unit(cell: str) -> str:
    """`3,25 kg` without its last word."""
    return re.sub(r"(?<=\d)\s*[^\W\d]+$", "", cell)


def is_number(cell: str) -> bool:
    """With either decimal mark."""
    return not is_missing(cell) and any(number_in(cell, mark) is not None for mark in ".,")


def decimal_mark_of(cells: Iterable[str], *, continental: bool = False) -> str:
    """The mark that the numbers prove. `continental` says that a point, too, might group thousands.

    1,234 alone proves nothing. If every number is written so, the mark is a decimal one, printed to three places.
    """
    proofs, unclear, whole = {".": 0, ",": 0}, None, False
    for cell in filter(is_number, cells):
        if match := _EITHER.fullmatch(cell):
            unclear = unclear or match
        elif marks := re.findall("[.,]", cell):
            grouping = len(marks) > 1 and len(set(marks)) == 1
            proofs[".,".replace(marks[-1], "") if grouping else marks[-1]] += 1
        else:
            whole = True
    if any(proofs.values()) or not unclear:
        return "," if proofs[","] > proofs["."] else "."
    if whole and (continental or unclear[1] == ","):
        raise NeedsChannels(
            f"In {unclear[0]!r} the mark could be a decimal one or could group thousands. "
            "Say which the decimal mark is, or save the file with decimal points and no grouping."
        )
    return unclear[1]
