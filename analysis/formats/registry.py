"""The formats of recordings, each recognised by its content and never by its name."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import edf, edf_header, matlab, table, text
from analysis.formats.source import Source


@dataclass(frozen=True)
class Format:
    title: str
    recognises: Callable[[bytes], bool]
    open: Callable[[Path], Source]


FORMATS = (
    Format("EDF or BDF", edf_header.is_edf, edf.open_edf),
    Format("MATLAB", matlab.is_matlab, matlab.open_matlab),
    Format("CSV or text", text.is_text, table.open_table),
)


def head_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from error
    if not head:
        raise InputError("The file is empty. Copy or export it again.")
    return head


def open_source(path: str | Path) -> Source:
    head = head_of(Path(path))
    for candidate in FORMATS:
        if candidate.recognises(head):
            return candidate.open(Path(path))
    known = "; ".join(candidate.title for candidate in FORMATS)
    raise InputError(f"The file is not in a format that Eupnea reads. Export it as one of these: {known}.")
