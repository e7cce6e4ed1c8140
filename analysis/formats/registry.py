"""The formats of recordings, each recognised by its content and never by its name."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from analysis.errors import InputError, NeedsChannels, NoSignals, UnknownFormat
from analysis.formats import (
    archives,
    biopac,
    edf,
    edf_header,
    labchart,
    limits,
    matlab,
    raw,
    table,
    text,
    wfdb_record,
    workbook,
)
from analysis.formats.combining import side_by_side
from analysis.formats.scratch import Scratch
from analysis.formats.source import Block, Channel, Hints, Source

NO_HINTS = Hints()


@dataclass(frozen=True)
class Format:
    title: str
    recognises: Callable[[Path, bytes], bool]
    """Given the file and its first bytes."""
    open: Callable[[Path, Hints], Source]


FORMATS = (
    Format("EDF or BDF", lambda _, head: edf_header.is_edf(head), edf.open_edf),
    Format("MATLAB", matlab.is_matlab, matlab.open_matlab),
    Format("Excel", workbook.is_workbook, workbook.open_workbook),
    Format("BIOPAC", biopac.is_biopac, biopac.open_biopac),
    Format("LabChart text", labchart.is_labchart, labchart.open_labchart),
    Format("WFDB", wfdb_record.is_header, wfdb_record.open_wfdb),
    Format("CSV or text", lambda _, head: text.is_text(head), table.open_table),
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


def is_packed(path: Path, head: bytes) -> bool:
    return archives.is_archive(path, head) and not workbook.is_workbook(path, head)


def _open_file(path: Path, hints: Hints) -> Source:
    head = head_of(path)
    if hints.raw:
        return raw.open_raw(path, hints.raw, hints.rate_hz)
    for candidate in FORMATS:
        if candidate.recognises(path, head):
            return candidate.open(path, hints)
    text.refuse_if_nearly_text(head)
    known = "; ".join(candidate.title for candidate in FORMATS)
    raise UnknownFormat(
        f"The file is not in a format that Eupnea reads. Export it as one of these: {known}. "
        "A WFDB signal file needs its .hea file with it. For plain binary samples, such as Labdat, give their layout."
    )


def _open_together(paths: Sequence[Path], hints: Hints) -> Source:
    """One recording in several files. Those that hold no signals, such as notes or labels, are left out."""
    paths = [path for path in paths if path.stat().st_size]
    headers = [path for path in paths if wfdb_record.is_header(path, head_of(path))]
    if headers and not hints.raw:
        named = {file for header in headers for file in wfdb_record.files_named_by(header)}
        paths = [header for header in headers if header not in named] or headers
    opened, refusals = [], []
    for path in paths:
        try:
            opened.append((path.stem, _open_file(path, hints)))
        except (NeedsChannels, limits.OverLimit):
            raise
        except InputError as refusal:
            if len(paths) == 1:
                raise
            if not isinstance(refusal, UnknownFormat | NoSignals):
                raise InputError(f"{path.name}: {refusal}") from refusal
            refusals.append(refusal)
    if not opened:
        raise refusals[0] if refusals else InputError("The files are empty. Copy or export them again.")
    source = opened[0][1] if len(opened) == 1 else side_by_side(opened)
    notes = [f"{len(refusals)} of the files hold no signals that can be read, and were left out."] if refusals else []
    return replace(source, warnings=(*source.warnings, *notes))


def _read_unpacked(channel: Channel, scratch: Scratch) -> list[Block]:
    """The scratch folder lasts for as long as something can still call this."""
    return channel.read()


def _open(path: Path, hints: Hints) -> Source:
    if path.is_dir():
        return _open_together(sorted(file for file in path.glob("[!.]*") if file.is_file()), hints)
    head = head_of(path)
    limits.check_file_size(path.stat().st_size)
    if is_packed(path, head):
        scratch = Scratch()
        source = _open_together(archives.unpack(path, scratch.folder), hints)
        channels = (replace(channel, read=partial(_read_unpacked, channel, scratch)) for channel in source.channels)
        return replace(source, channels=tuple(channels))
    header = path.with_suffix(".hea")
    if header != path and header.is_file() and not hints.raw and path in wfdb_record.files_named_by(header):
        return _open_file(header, hints)
    return _open_file(path, hints)


def recordings_among(paths: Sequence[Path]) -> list[Path]:
    """The paths, without the files that belong to a WFDB header among them."""
    named = set[Path]()
    for path in paths:
        with suppress(InputError):  # Opening the file will report it.
            if wfdb_record.is_header(path, head_of(path)):
                named.update(set(wfdb_record.files_named_by(path)) - {path})
    return [path for path in paths if path not in named] or list(paths)


def open_source(path: str | Path, hints: Hints = NO_HINTS) -> Source:
    """Opens a file, an archive or a folder that holds one recording."""
    source = _open(Path(path), hints)
    limits.check_channel_count(len(source.channels))
    limits.check_duration(source.duration_s or 0)
    return source
