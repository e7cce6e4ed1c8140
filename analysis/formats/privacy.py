"""Blanks the fields of an EDF or BDF header that can identify a person. `js/recordings/privacy.js` does the same."""

import zipfile
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import archives
from analysis.formats.edf_header import is_edf
from analysis.formats.registry import head_of, is_packed
from analysis.formats.scratch import Scratch

LONGEST_HEADER = 256 * 10_000
_WHO_AND_WHEN = b"X X X X".ljust(80) + b"Startdate X X X X".ljust(80) + b"01.01.85"
_FREE_TEXT = ((16, 80), (136, 80), (224, 32))
"""The transducer, prefiltering and reserved fields: the widths of the fields before each, and its own."""


def blanked(head: bytes) -> bytes:
    """A file's first bytes without the patient, the staff, the date and the free text. The time of day stays.

    Any other format's bytes are returned as they are.
    """
    if not is_edf(head):
        return head
    clean = bytearray(head)
    clean[8:176] = _WHO_AND_WHEN
    clean[197:236] = b" " * 39
    digits = head[252:256].strip(b" \0")
    count = int(digits) if digits.isdigit() else 0
    for before, width in _FREE_TEXT:
        clean[256 + before * count : 256 + (before + width) * count] = b" " * (width * count)
    return bytes(clean[: len(head)])


def _blank_in_place(path: Path) -> bool:
    with path.open("r+b") as file:
        head = file.read(LONGEST_HEADER)
        file.seek(0)
        file.write(clean := blanked(head))
    return clean != head


def repack_blanked(path: Path, target: Path) -> bool:
    """If the file is an archive with identifying headers in it, writes a zip without them and returns True."""
    scratch = Scratch()
    try:
        members = archives.unpack(path, scratch.folder) if is_packed(path, head_of(path)) else []
    except InputError:  # The import will meet the same fault, and report it.
        return False
    if not sum(map(_blank_in_place, members)):
        return False
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for member in members:
            archive.write(member, member.relative_to(scratch.folder))
    return True
