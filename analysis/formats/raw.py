"""Binary samples whose layout a person gives: the way in for formats with no public specification."""

from functools import partial
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.formats import limits
from analysis.formats.source import Block, Channel, RawLayout, Source

_TYPES = {"int16": "i2", "uint16": "u2", "int32": "i4", "float32": "f4", "float64": "f8"}
SAMPLE_TYPES = {
    **{name: f"<{code}" for name, code in _TYPES.items()},
    **{f"{name}-big-endian": f">{code}" for name, code in _TYPES.items()},
    "int8": "i1",
    "uint8": "u1",
}
_BYTES_AT_ONCE = 1 << 24


def _samples(path: Path, layout: RawLayout, channel: int, first: int, last: int) -> Floats:
    kind = np.dtype(SAMPLE_TYPES[layout.sample_type])
    frame_bytes = kind.itemsize * layout.channel_count
    samples, step = np.empty(last - first), max(1, _BYTES_AT_ONCE // frame_bytes)
    with path.open("rb") as file, np.errstate(invalid="ignore"):
        file.seek(layout.header_bytes + first * frame_bytes)
        for at in range(0, len(samples), step):
            frames = np.frombuffer(file.read(min(step, len(samples) - at) * frame_bytes), kind)
            samples[at : at + step] = frames[channel :: layout.channel_count]
    return samples


def _read(path: Path, layout: RawLayout, channel: int, frames: int) -> list[Block]:
    return [Block(0.0, _samples(path, layout, channel, 0, frames))]


def open_raw(path: Path, layout: RawLayout, rate_hz: float | None) -> Source:
    if layout.sample_type not in SAMPLE_TYPES or layout.channel_count < 1 or layout.header_bytes < 0:
        raise InputError(f"Give a header size, a number of channels, and a type from {', '.join(SAMPLE_TYPES)}.")
    limits.check_channel_count(layout.channel_count)
    frame_bytes = np.dtype(SAMPLE_TYPES[layout.sample_type]).itemsize * layout.channel_count
    frames, left_over = divmod(path.stat().st_size - layout.header_bytes, frame_bytes)
    if frames < 2:
        raise InputError(f"The file holds no samples after its first {layout.header_bytes:,} bytes. Check that size.")
    middle = (frames // 2, min(frames, frames // 2 + round(20 * (rate_hz or 50))))
    channels = tuple(
        Channel(
            f"Channel {i + 1}",
            rate_hz,
            partial(_read, path, layout, i, frames),
            partial(_samples, path, layout, i, *middle),
            named=False,
        )
        for i in range(layout.channel_count)
    )
    note = f"{left_over} byte(s) at the end make no whole sample of every channel. Check the layout that was given."
    return Source("Raw binary", channels, frames / rate_hz if rate_hz else None, warnings=(note,) if left_over else ())
