"""Series as compact bytes, for a database column.

Format 1: the byte 1, then, compressed with zlib, the steps between times as little-endian int64 and the values as
little-endian float64.
"""

import zlib

import numpy as np

from analysis.errors import InputError
from analysis.series import Series


def pack_series(series: Series) -> bytes:
    steps, values = np.diff(series.times_ms, prepend=0), np.round(series.values.astype(np.float64), 3)
    return b"\x01" + zlib.compress(steps.astype("<i8").tobytes() + values.astype("<f8").tobytes(), 1)


def unpack_series(packed: bytes | memoryview) -> Series:
    if bytes(packed[:1]) != b"\x01":
        raise InputError("The series was stored by a later version of Eupnea. Upgrade to read it.")
    body = zlib.decompress(packed[1:])
    half = len(body) // 2
    return Series(np.cumsum(np.frombuffer(body[:half], "<i8")), np.frombuffer(body[half:], "<f8"))
