"""Signals in EDF, EDF+ and BDF.

Read here rather than by edfio, so that memory holds one channel and not the file, a broken header of an unused
channel does no harm, and the records of an EDF+D file keep their real times.
"""

import re
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.formats.edf_header import Header, SignalHeader, read_header
from analysis.formats.source import Block, Channel, Source

_BYTES_AT_ONCE = 1 << 24
_RECORD_ONSET = re.compile(rb"[+-]\d+(\.\d*)?(?=\x14)")


def signal_bytes(path: Path, header: Header, signal: SignalHeader) -> NDArray[np.uint8]:
    """One signal's bytes, with a row for each record."""
    width = signal.samples_per_record * header.sample_bytes
    rows = np.empty((header.records, width), np.uint8)
    step = max(1, _BYTES_AT_ONCE // header.record_bytes)
    with path.open("rb") as file:
        file.seek(header.header_bytes)
        for first in range(0, header.records, step):
            count = min(step, header.records - first)
            records = np.frombuffer(file.read(count * header.record_bytes), np.uint8).reshape(count, -1)
            rows[first : first + count] = records[:, signal.offset_bytes : signal.offset_bytes + width]
    return rows


def _record_onsets_s(path: Path, header: Header) -> Floats:
    timekeeper = next((signal for signal in header.signals if signal.holds_annotations), None)
    if not header.discontinuous or timekeeper is None:
        return np.arange(header.records) * header.record_s
    onsets = []
    for number, row in enumerate(signal_bytes(path, header, timekeeper), 1):
        if not (match := _RECORD_ONSET.match(row.tobytes())):
            raise InputError(f"Record {number} of this EDF+D file does not say when it starts. Export it again.")
        onsets.append(float(match[0]))
    return np.array([onset - onsets[0] for onset in onsets])


def _read(path: Path, header: Header, signal: SignalHeader, stretches: list[tuple[float, int, int]]) -> list[Block]:
    gain, offset = signal.gain_and_offset()
    raw = signal_bytes(path, header, signal)
    if header.sample_bytes == 2:
        samples = raw.view("<i2") * gain
    else:
        triples = raw.reshape(header.records, -1, 3)
        samples = (triples[..., 2].view(np.int8) * 65536.0 + triples[..., 1] * 256.0 + triples[..., 0]) * gain
    samples += offset
    return [Block(start_s, samples[first:last].ravel()) for start_s, first, last in stretches]


def open_edf(path: Path) -> Source:
    header = read_header(path)
    signals = [signal for signal in header.signals if not signal.holds_annotations and signal.samples_per_record]
    if not signals or header.record_s <= 0:
        raise InputError("This EDF file holds annotations but no signals. Choose the recording's signal file.")
    onsets = _record_onsets_s(path, header)
    jumps = np.diff(onsets) - header.record_s
    if (jumps < -1e-3).any():
        raise InputError("The records of this EDF+D file overlap in time. Export it again.")
    edges = [0, *(np.flatnonzero(jumps > 1e-3) + 1).tolist(), header.records]
    stretches = [(float(onsets[first]), first, last) for first, last in pairwise(edges)]
    return Source(
        format="BDF" if header.sample_bytes == 3 else "EDF",
        channels=tuple(
            Channel(
                signal.label,
                signal.samples_per_record / header.record_s,
                partial(_read, path, header, signal, stretches),
            )
            for signal in signals
        ),
        duration_s=float(onsets[-1]) + header.record_s,
        gaps=tuple((float(onsets[edge - 1]) + header.record_s, float(onsets[edge])) for edge in edges[1:-1]),
        warnings=header.warnings,
    )
