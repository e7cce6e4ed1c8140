"""WFDB records: a header, and the signal files or the segments' headers that lie beside it."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.formats import limits
from analysis.formats.combining import one_after_another
from analysis.formats.damage import reading
from analysis.formats.scratch import Scratch
from analysis.formats.source import EXCERPT_S, Block, Channel, Hints, Source
from analysis.formats.text import decoded

_KIND = "WFDB record"
_RECORD_LINE = re.compile(r"[-\w]+(?P<segments>/\d+)?\s+(?P<signals>\d+)(\s.*)?")
_SIGNAL_LINE = re.compile(r"\S*[A-Za-z~]\S*\s+(?P<format>\d+)(x\d+)?(:\d+)?(\+\d+)?(\s.*)?")
_PLAIN_NAME = re.compile(r"~|[-\w]+(\.\w+)?", re.ASCII)
_SAMPLE_BYTES = {"8": 1, "16": 2, "24": 3, "32": 4, "61": 2, "80": 1, "160": 2, "212": 1.5, "310": 4 / 3, "311": 4 / 3}
_FLAC = ("508", "516", "524")
_SAMPLES_AT_ONCE = 1 << 22


def _lines(raw: bytes) -> list[str]:
    return [line for line in map(str.strip, decoded(raw).splitlines()) if line and not line.startswith("#")]


def is_header(path: Path, head: bytes) -> bool:
    lines = _lines(head)
    record = _RECORD_LINE.fullmatch(lines[0]) if len(lines) > 1 else None
    if record is None or record["segments"]:
        return record is not None
    signal = _SIGNAL_LINE.fullmatch(lines[1])
    return signal is not None and signal["format"] in (*_SAMPLE_BYTES, *_FLAC, "0")


def files_named_by(header: Path) -> list[Path]:
    """Its segments' headers, or its signal files. None may lie outside the header's own folder."""
    with header.open("rb") as file:
        first, *others = _lines(file.read(1 << 22)) or [""]
    record = _RECORD_LINE.fullmatch(first)
    if record is None:
        raise InputError("A header of the WFDB record is damaged. Copy it again.")
    limits.check_channel_count(int(record["signals"][:9]))
    names = list(dict.fromkeys(line.split()[0] for line in others))
    if strange := [name for name in names if not _PLAIN_NAME.fullmatch(name)]:
        raise InputError(
            f"The WFDB header names {strange[0][:80]!r}, which is not a file beside it. Correct the header."
        )
    return [header.with_name(f"{name}.hea" if record["segments"] else name) for name in names if name != "~"]


class _Record:
    """One header with its signal files, linked into a folder of their own, so that the library can find no others."""

    def __init__(self, path: Path) -> None:
        import wfdb

        self._scratch = Scratch()
        self._name = str(self._scratch.folder / "eupnea-record")
        self.files = files_named_by(path)
        if missing := [file.name for file in self.files if not file.is_file()]:
            raise InputError(f"The WFDB record also needs {missing[0]}. Choose all its files together, or zip them.")
        with reading(_KIND):
            Path(f"{self._name}.hea").write_text("\n".join(_lines(path.read_bytes())) + "\n", encoding="utf-8")
            for file in self.files:
                (self._scratch.folder / file.name).symlink_to(file.resolve())
            self.header: Any = wfdb.rdheader(self._name)
            if not 0 < self.header.fs < 1e7:
                raise InputError("The WFDB header gives an impossible sampling rate. Correct it.")

    def frames_held(self) -> int:
        header, held = self.header, []
        for file in self.files:
            own = [i for i, name in enumerate(header.file_name) if name == file.name]
            per_frame = sum(header.samps_per_frame[i] or 1 for i in own)
            if header.fmt[own[0]] in _FLAC:
                limits.check_expanded_size(8 * per_frame * (header.sig_len or 0))
                held.append(header.sig_len or 0)
                continue
            size = file.stat().st_size - (header.byte_offset[own[0]] or 0)
            frames = int(size / (_SAMPLE_BYTES[header.fmt[own[0]]] * per_frame))
            skew = max(header.skew[i] or 0 for i in own)
            held.append(frames - skew if frames < (header.sig_len or 0) or skew > frames else frames)
        return int(min(held))

    def samples(self, index: int, first: int, last: int) -> Floats:
        import wfdb

        step = max(1, _SAMPLES_AT_ONCE // sum(count or 1 for count in self.header.samps_per_frame))
        with reading(_KIND):
            if not self.header.sig_len or self.header.fmt[index] == "8":  # These can only be read from end to end.
                whole = wfdb.rdrecord(self._name, channels=[index], smooth_frames=False).e_p_signal[0]
                per_frame = self.header.samps_per_frame[index] or 1
                return np.asarray(whole[first * per_frame : last * per_frame])
            parts = [
                wfdb.rdrecord(self._name, at, min(at + step, last), [index], smooth_frames=False).e_p_signal[0]
                for at in range(first, last, step)
            ]
            return np.concatenate(parts)

    def blocks(self, index: int, frames: int) -> list[Block]:
        return [Block(0.0, self.samples(index, 0, frames))]


def _single(record: _Record) -> Source:
    header = record.header
    with reading(_KIND):
        held = record.frames_held()
        frames = min(held, header.sig_len or held)
        if frames < 1:
            raise InputError("The WFDB signal file holds no samples. Copy it again.")
        middle = (frames // 2, min(frames, frames // 2 + max(1, round(EXCERPT_S * header.fs))))
        channels = tuple(
            Channel(
                name or f"Signal {i + 1}",
                float(header.fs * (header.samps_per_frame[i] or 1)),
                partial(record.blocks, i, frames),
                partial(record.samples, i, *middle),
                named=bool(name),
            )
            for i, name in enumerate(header.sig_name)
        )
    note = f"The header announces {header.sig_len} frames and the files hold {frames} whole ones; those are used."
    return Source("WFDB", channels, frames / header.fs, warnings=(note,) if frames < (header.sig_len or 0) else ())


def _segmented(path: Path, header: Any) -> Source:
    parts, starts_s, frame = [], [], 0
    for name, length in zip(header.seg_name, header.seg_len, strict=True):
        if length and name != "~":  # The first kind only lists the signals, and the second is a gap.
            segment = _Record(path.with_name(f"{name}.hea"))
            if hasattr(segment.header, "seg_name"):
                raise InputError("A segment of the WFDB record has segments of its own. Correct the header.")
            parts.append(_single(segment))
            starts_s.append(frame / header.fs)
        frame += length
    if not parts:
        raise InputError("The WFDB record has no segment with signals. Copy it again.")
    return one_after_another(parts, starts_s)


def open_wfdb(path: Path, hints: Hints) -> Source:
    record = _Record(path)
    with reading(_KIND):
        source = _segmented(path, record.header) if hasattr(record.header, "seg_name") else _single(record)
    start = record.header.base_time
    clock_s = start and start.hour * 3600 + start.minute * 60 + start.second + start.microsecond / 1e6
    return replace(source, clock_s=clock_s or None)
