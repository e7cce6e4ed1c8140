"""Decodes text files and splits them into cells."""

import codecs
import csv
import io
from pathlib import Path

from analysis.errors import InputError

_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def is_text(head: bytes) -> bool:
    return head.startswith(_UTF16_MARKS) or not set(head) & set(range(9))


def read_rows(path: Path) -> list[tuple[int, list[str]]]:
    """Each row that is not empty, with its line number."""
    raw = path.read_bytes()
    try:
        text = raw.decode("utf-16" if raw.startswith(_UTF16_MARKS) else "utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("latin-1")
    separator = next((mark for mark in "\t;," if mark in text[:4096]), ",")
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        return [(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} is not a row of a table ({error}).") from error


def number_in(cell: str) -> float | None:
    """The cell's number, with either decimal mark; NaN if it is empty, and None if it holds something else."""
    try:
        return float(cell.replace(",", ".") or "nan")
    except ValueError:
        return None
