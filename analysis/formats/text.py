"""Decodes text files and splits them into cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TextIO

from analysis.errors import InputError, UnknownFormat

Row = tuple[int, list[str]]
"""A line number, and that line's cells."""

SPACES = " "
SEPARATORS = ("\t", ";", "|", ",", SPACES)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a\0"))
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_JOINERS = "\u200c\u200d"
"""Part of the spelling within a word, in some scripts."""
_SUMMARY = re.compile("(grand)?totals?|sum|summe|gesamt|mean|average")
LEGACY_ENCODING = "cp1252"
WESTERN_NOTE = "The file is not Unicode, so it was read as Western European. If letters look wrong, save it as UTF-8."


def encoding_of(raw: bytes) -> str:
    """What the bytes mark or prove, and otherwise Windows' Western code page. They may end in mid-character."""
    if marked := next((name for mark, name in _MARKS if raw.startswith(mark)), None):
        return marked
    for name, zeros, others in (("utf-16-le", raw[1:400:2], raw[:400:2]), ("utf-16-be", raw[:400:2], raw[1:400:2])):
        if zeros.count(0) > len(zeros) / 2 > 10 * others.count(0):
            return name
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(raw)
    broken, foreign = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    return "utf-8" if 4 * broken <= foreign else LEGACY_ENCODING  # One stray byte does not change the encoding.


def decoded(raw: bytes) -> str:
    return raw.decode(encoding_of(raw), "replace")


def is_text(head: bytes) -> bool:
    text = decoded(head).rstrip("\0")
    return bool(text) and not _CONTROL.search(text)


def refuse_if_nearly_text(head: bytes) -> None:
    """Names the line of a stray control character, where "not a known format" would mislead."""
    text = decoded(head)
    if (strays := list(_CONTROL.finditer(text))) and len(strays) < len(text) / 50 and "\n" in text:
        line = text.count("\n", 0, strays[0].start()) + 1
        raise UnknownFormat(
            f"Line {line} holds the control character {strays[0][0]!r}. Remove it, or export the file again."
        )


def is_closing_row(cells: Sequence[str]) -> bool:
    """A row of totals, or a rule such as `-----`, which people put under a table."""
    filled = [cell for cell in cells if cell]
    return bool((filled and _SUMMARY.fullmatch(folded(filled[0]))) or re.fullmatch(r"[-=_`~*]{3,}", "".join(filled)))


def open_text(path: Path) -> TextIO:
    """Every kind of line end reads as one newline."""
    with path.open("rb") as file:
        return path.open(encoding=encoding_of(file.read(1 << 20)), errors="replace")


def tidy(cell: str) -> str:
    return cell.strip() if cell.isascii() and cell.isprintable() else _tidy_unicode(cell)


def _tidy_unicode(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE).replace("\xa0", " ")).strip().strip(_JOINERS)


def folded(text: str) -> str:
    """For comparing names: lower case, without accents, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text).casefold())


def split_rows(lines: Iterable[str], separator: str, *, first_line: int = 1) -> Iterator[Row]:
    """The rows that are not empty."""
    if separator == SPACES:
        lines = (line.replace("\t", " ").strip() for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
    try:
        for row in reader:
            if any(cells := [tidy(cell) for cell in row]):
                yield reader.line_num + first_line - 1, cells
    except csv.Error as error:
        line = reader.line_num + first_line - 1
        raise InputError(f"Line {line} is not a row of a table ({error}). Check its quotation marks.") from error


def named_separator(first_line: str) -> str | None:
    """The one that Excel's `sep=;` line names."""
    match = re.fullmatch(r'"?sep=([^"\r\n])"?[,;\t]*\s*', first_line, re.IGNORECASE)
    return match[1] if match else None


def usual_width(rows: Sequence[Row]) -> int:
    """How many cells most rows have."""
    return Counter(len(cells) for _, cells in rows).most_common(1)[0][0] if rows else 0


def readings(path: Path) -> Iterator[list[Row]]:
    """A small file's rows as each separator would split them. The caller knows which has the columns it wants."""
    text = decoded(path.read_bytes())
    lines = io.StringIO(text, newline=None).readlines()
    named = named_separator(lines[0]) if lines else None
    for separator in [named] if named else SEPARATORS:
        yield list(split_rows(lines, separator))


def code_page_warning(path: Path) -> tuple[str, ...]:
    if encoding_of(raw := path.read_bytes()) != LEGACY_ENCODING:
        return ("Some bytes are not text, and are shown as \ufffd.",) if "\ufffd" in decoded(raw) else ()
    return (WESTERN_NOTE,)
