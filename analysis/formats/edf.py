"""Signals in EDF, EDF+ and BDF.

Read here rather than by edfio, so that memory holds one channel and not the file, a broken header of an unused
channel does no harm, and the records of an EDF+D file keep their real times.
"""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.errors import InputError, NoSignals
from analysis.formats.clock import DAY_S
from analysis.formats.edf_header import Header, SignalHeader, decode, read_header
from analysis.formats.source import EXCERPT_S, Block, Channel, Hints, Source, gaps_between
from analysis.labels import NO_DATA

_BYTES_AT_ONCE = 1 << 24
_RECORD_ONSET = re.compile(rb"[+-]\d{1,12}(\.\d*)?(?=\x14)")
_TIMED_LIST = re.compile(rb"([+-]\d{1,9}(?:\.\d*)?)(?:\x15(\d{1,9}(?:\.\d*)?))?\x14([^\x00]*)")


def signal_bytes(path: Path, header: Header, signal: SignalHeader, records: range | None = None) -> NDArray[np.uint8]:
    """One signal's bytes, with a row for each of these records, or of all."""
    records = records or range(header.records)
    width = signal.samples_per_record * header.sample_bytes
    rows = np.empty((len(records), width), np.uint8)
    step = max(1, _BYTES_AT_ONCE // header.record_bytes)
    with path.open("rb") as file:
        file.seek(header.header_bytes + records.start * header.record_bytes)
        for first in range(0, len(records), step):
            count = min(step, len(records) - first)
            whole = np.frombuffer(file.read(count * header.record_bytes), np.uint8).reshape(count, -1)
            rows[first : first + count] = whole[:, signal.offset_bytes : signal.offset_bytes + width]
    return rows


def annotations_in(path: Path, header: Header) -> Iterator[tuple[float, float, str]]:
    """The start and end of each, in seconds from the first record, and its text."""
    first_record_s = None
    for signal in header.signals:
        if signal.holds_annotations:
            for onset, duration, texts in _TIMED_LIST.findall(signal_bytes(path, header, signal).tobytes()):
                if first_record_s is None:
                    first_record_s = float(onset) if texts.startswith(b"\x14") else 0.0
                start_s = float(onset) - first_record_s
                yield from ((start_s, start_s + float(duration or 0), decode(t)) for t in texts.split(b"\x14") if t)


def start_clock_s(path: Path, header: Header) -> float | None:
    """The time of day of the first sample. The header holds whole seconds, and EDF+ the rest in its first record."""
    timekeeper = next((signal for signal in header.signals if signal.holds_annotations), None)
    if header.clock_s is None or timekeeper is None:
        return header.clock_s
    first = _TIMED_LIST.match(signal_bytes(path, header, timekeeper, range(1)).tobytes())
    return (header.clock_s + float(first[1])) % DAY_S if first and first[3].startswith(b"\x14") else header.clock_s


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


def _samples(path: Path, header: Header, signal: SignalHeader, records: range | None = None) -> Floats:
    gain, offset = signal.gain_and_offset()
    raw = signal_bytes(path, header, signal, records)
    if header.sample_bytes == 2:
        samples = raw.view("<i2").astype(np.float64)
    else:
        triples = raw.reshape(len(raw), -1, 3)
        samples = triples[..., 2].view(np.int8).astype(np.float64)
        for lower in (1, 0):
            samples *= 256
            samples += triples[..., lower]
    samples *= gain
    samples += offset
    return samples.ravel()


def _read(
    path: Path,
    header: Header,
    signal: SignalHeader,
    stretches: list[tuple[float, int, int]],
    holes: list[tuple[float, float]],
) -> list[Block]:
    samples, size = _samples(path, header, signal), signal.samples_per_record
    blocks = [Block(start_s, samples[first * size : last * size]) for start_s, first, last in stretches]
    for block in blocks:
        for hole in holes:
            first, last = (max(0, round((time_s - block.start_s) * size / header.record_s)) for time_s in hole)
            block.samples[first:last] = np.nan
    return blocks


def _holes(marks: list[tuple[float, float, str]], signal: SignalHeader | None) -> list[tuple[float, float]]:
    """A continuous file marks its gaps with `no-data`, or with `no-data@@NAME` for those of one channel."""
    names = (NO_DATA, f"{NO_DATA}@@{signal.label}") if signal else (NO_DATA,)
    return [(start_s, end_s) for start_s, end_s, text in marks if text in names and end_s > max(start_s, 0)]


def open_edf(path: Path, hints: Hints) -> Source:
    header = read_header(path)
    signals = [signal for signal in header.signals if not signal.holds_annotations and signal.samples_per_record]
    if not signals or header.record_s == 0:
        raise NoSignals("This EDF file holds annotations but no signals. Choose the recording's signal file.")
    if not 1e-6 <= header.record_s <= 1e7:
        raise InputError(f"The EDF header is damaged: it gives a record {header.record_s:g} s. Export it again.")
    onsets = _record_onsets_s(path, header)
    jumps = np.diff(onsets) - header.record_s
    if (jumps < -1e-3).any():
        raise InputError("The records of this EDF+D file overlap in time. Export it again.")
    edges = [0, *(np.flatnonzero(jumps > 1e-3) + 1).tolist(), header.records]
    stretches = [(float(onsets[first]), first, last) for first, last in pairwise(edges)]
    marks = [mark for mark in annotations_in(path, header) if mark[2].startswith(NO_DATA)]
    middle = range(header.records)[header.records // 2 :][: max(1, round(EXCERPT_S / header.record_s))]
    duration_s = float(onsets[-1]) + header.record_s
    gaps = gaps_between((start_s, start_s + (last - first) * header.record_s) for start_s, first, last in stretches)
    marked = (
        (max(start_s, 0), min(end_s, duration_s)) for start_s, end_s in _holes(marks, None) if start_s < duration_s
    )
    return Source(
        format="BDF" if header.sample_bytes == 3 else "EDF",
        channels=tuple(
            Channel(
                signal.label,
                signal.samples_per_record / header.record_s,
                partial(_read, path, header, signal, stretches, _holes(marks, signal)),
                partial(_samples, path, header, signal, middle),
            )
            for signal in signals
        ),
        duration_s=duration_s,
        gaps=tuple(sorted({*gaps, *marked})),
        warnings=header.warnings,
        clock_s=start_clock_s(path, header),
    )
