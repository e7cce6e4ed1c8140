"""The header of an EDF or BDF file, read tolerantly: a channel's own fields are checked only when it is used."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import limits

_FIELD_WIDTHS = (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)


@dataclass(frozen=True)
class SignalHeader:
    label: str
    samples_per_record: int
    offset_bytes: int
    ranges: tuple[str, ...]
    """Physical minimum and maximum, then digital minimum and maximum, as written."""

    @property
    def holds_annotations(self) -> bool:
        return self.label in ("EDF Annotations", "BDF Annotations")

    def gain_and_offset(self) -> tuple[float, float]:
        low, high, digital_low, digital_high = (_number(text, f"range of {self.label!r}") for text in self.ranges)
        if digital_low == digital_high or low == high:
            raise InputError(f"The header gives channel {self.label!r} an empty range. Export the recording again.")
        gain = (high - low) / (digital_high - digital_low)
        if not abs(gain) + abs(low) + abs(digital_low) < 1e30:
            raise InputError(f"The header gives channel {self.label!r} an impossible range. Export it again.")
        return gain, low - gain * digital_low


@dataclass(frozen=True)
class Header:
    signals: tuple[SignalHeader, ...]
    sample_bytes: int
    header_bytes: int
    record_bytes: int
    record_s: float
    records: int
    discontinuous: bool
    warnings: tuple[str, ...]
    clock_s: float | None
    """The time of day of the start. None if it is impossible, or midnight, which writers put for "unknown"."""


def is_edf(head: bytes) -> bool:
    marked = head[:8].replace(b"\0", b" ") == b"0       " or head[:8] == b"\xffBIOSEMI"
    # A table in columns of fixed width may begin alike, but has neither a date and time nor the header's size there.
    size, count = (field.strip(b" \0") for field in (head[184:192], head[252:256]))
    sized = size.isdigit() and count.isdigit() and int(size) == 256 * (int(count) + 1)
    return marked and (sized or bool(re.fullmatch(rb"(\d\d\D\d\d\D\d\d){2}", head[168:184])))


def decode(raw: bytes) -> str:
    try:
        return raw.decode("utf-8").strip(" \0")
    except UnicodeDecodeError:
        return raw.decode("latin-1").strip(" \0")


def _number(text: str, what: str) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"The EDF header is damaged: the {what} reads {text!r}. Export the recording again.")
    return value


def _clock_s(text: str) -> float | None:
    match = re.fullmatch(r"([01]?\d|2[0-3])[.:]([0-5]?\d)[.:]([0-5]?\d)", text, re.ASCII)
    return (int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3]) or None) if match else None


def read_header(path: Path) -> Header:
    with path.open("rb") as file:
        fixed = file.read(256)
        count = int(_number(decode(fixed[252:256]), "number of channels"))
        limits.check_channel_count(count)
        raw = file.read(256 * max(count, 0))
    if count < 1 or len(raw) < 256 * count:
        raise InputError(f"The EDF header announces {count} channels but does not hold them. Export it again.")
    fields, start = [], 0
    for width in _FIELD_WIDTHS:
        fields.append([decode(raw[start + i * width : start + (i + 1) * width]) for i in range(count)])
        start += width * count

    sample_bytes = 3 if fixed[0] == 0xFF else 2
    signals, record_bytes = [], 0
    for i, label in enumerate(fields[0]):
        samples = int(_number(fields[8][i], f"number of samples of {label!r}"))
        if samples < 0:
            raise InputError(f"The EDF header is damaged: channel {label!r} has {samples} samples a record.")
        signals.append(SignalHeader(label, samples, record_bytes, tuple(field[i] for field in fields[3:7])))
        record_bytes += samples * sample_bytes

    header_bytes = 256 * (count + 1)
    held = (path.stat().st_size - header_bytes) // record_bytes if record_bytes else 0
    if held < 1:
        raise InputError("The EDF file ends before its first whole data record. Copy or export it again.")
    claimed = int(_number(decode(fixed[236:244]), "number of records"))
    warnings = []
    if claimed != held:
        announced = "does not say how many records there are" if claimed < 0 else f"announces {claimed} records"
        dropped = (path.stat().st_size - header_bytes) % record_bytes
        warnings.append(
            f"The header {announced}, and the file holds {held} whole ones, which are used."
            + (f" The last {dropped} bytes were dropped." if dropped else "")
        )
    return Header(
        signals=tuple(signals),
        sample_bytes=sample_bytes,
        header_bytes=header_bytes,
        record_bytes=record_bytes,
        record_s=_number(decode(fixed[244:252]), "length of a record"),
        records=held,
        discontinuous=fixed[195:197] == b"+D",
        warnings=tuple(warnings),
        clock_s=_clock_s(decode(fixed[176:184])),
    )
