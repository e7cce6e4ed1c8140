"""The formats of label files, each recognised by its content."""

from collections.abc import Callable
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import edf_header, text
from analysis.formats.annotations.csv_track import read_csv_track
from analysis.formats.annotations.edf_annotations import read_edf_track
from analysis.formats.registry import head_of
from analysis.tracks import Track

READERS: tuple[tuple[Callable[[bytes], bool], Callable[[Path], Track]], ...] = (
    (edf_header.is_edf, read_edf_track),
    (text.is_text, read_csv_track),
)


def read_track(path: str | Path) -> Track:
    head = head_of(Path(path))
    for recognises, read in READERS:
        if recognises(head):
            return read(Path(path))
    raise InputError("The file is not a label file that Eupnea reads. Export it as CSV or EDF+ annotations.")
