"""The formats of label files, each recognised by its content."""

from collections.abc import Callable
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import archives, edf_header, limits, matlab, text, workbook
from analysis.formats.annotations import edf_annotations, label_table, ripscore, scored_xml, wfdb_annotations
from analysis.formats.annotations.labels import Labels
from analysis.formats.registry import NO_HINTS, head_of, is_packed
from analysis.formats.scratch import Scratch
from analysis.formats.source import Hints
from analysis.tracks import Track

LARGEST_TABLE_BYTES = 64 << 20

READERS: tuple[tuple[Callable[[Path, bytes], bool], Callable[[Path, Hints], Labels]], ...] = (
    (lambda _, head: edf_header.is_edf(head), edf_annotations.read_edf_labels),
    (matlab.is_matlab, ripscore.read_ripscore),
    (workbook.is_workbook, label_table.read_label_table),
    (scored_xml.is_xml, scored_xml.read_xml_labels),
    (lambda _, head: text.is_text(head) and not head.endswith(b"\0\0"), label_table.read_label_table),
    (wfdb_annotations.is_wfdb_annotations, wfdb_annotations.read_wfdb_labels),
    (lambda _, head: text.is_text(head), label_table.read_label_table),
)


def _read(path: Path, hints: Hints) -> Labels:
    head = head_of(path)
    if path.stat().st_size > LARGEST_TABLE_BYTES and not edf_header.is_edf(head):
        raise limits.OverLimit(
            f"A label file may hold {LARGEST_TABLE_BYTES >> 20} MB. Choose the file with the scoring."
        )
    for recognises, read in READERS:
        if recognises(path, head):
            return read(path, hints)
    text.refuse_if_nearly_text(head)
    raise InputError(
        "The file is not a label file that Eupnea reads. Export it as CSV, Excel, EDF+, WFDB annotations, "
        "NSRR or Profusion XML, or RIPScore's MAT."
    )


def read_labels(path: str | Path, hints: Hints = NO_HINTS) -> Labels:
    """`hints.rate_hz` serves a file that counts samples."""
    path = Path(path)
    if not is_packed(path, head_of(path)):
        return _read(path, hints)
    scratch = Scratch()
    members = [member for member in archives.unpack(path, scratch.folder) if member.suffix != ".hea"]
    if len(members) != 1:
        raise InputError("The archive should hold one label file. Unpack it, and choose that file.")
    return _read(members[0], hints)


def read_track(path: str | Path) -> Track:
    """The labels in the file's own words. If it has only clock times, they count from its first label."""
    return read_labels(path).track
