"""The variables of a MATLAB file of versions 5 to 7.

Read here rather than by SciPy, which believes the sizes in a file and can crash the process on a damaged one.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.errors import InputError
from analysis.formats import limits

Variables = dict[str, NDArray[Any]]
"""Arrays of numbers or of text, by their paths, such as `data/ppg/v`. A list's items count from 1."""

_NUMBER_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_TEXT_TYPES = {16: "u1", 17: "u2", 18: "u4"}
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _CHARACTERS, _NUMERIC = 1, 2, 4, range(6, 16)
_COMPLEX = 0x800
_DEEPEST = 20


class _Reader:
    def __init__(self, order: str) -> None:
        self.order, self.expanded = order, 0

    def elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at + 8 <= len(data):
            kind, size = struct.unpack_from(f"{self.order}II", data, at)
            if kind >> 16:  # Up to four bytes share the eight of their tag.
                yield kind & 0xFFFF, data[at + 4 : at + 4 + min(kind >> 16, 4)]
                at += 8
                continue
            if at + 8 + size > len(data):
                raise InputError("The MATLAB file is cut short: it announces more than it holds. Copy it again.")
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def numbers(self, element: tuple[int, memoryview]) -> NDArray[Any]:
        return np.frombuffer(element[1], self.order + (_NUMBER_TYPES | _TEXT_TYPES)[element[0]])

    def inflated(self, data: memoryview) -> memoryview:
        tag = zlib.decompressobj().decompress(data[:4096], 8)
        size = 8 + struct.unpack(f"{self.order}II", tag)[1]
        self.expanded += size
        limits.check_expanded_size(self.expanded)
        return memoryview(zlib.decompressobj().decompress(data, size))

    def variables(self, data: memoryview, path: str | None = None) -> Iterator[tuple[str, NDArray[Any]]]:
        """What one matrix element holds. Objects, sparse and complex arrays are passed over."""
        parts = self.elements(data)
        flags = int(self.numbers(next(parts))[0]) if len(data) else 0
        if flags & 0xFF not in (_CELL, _STRUCT, _CHARACTERS, *_NUMERIC) or flags & _COMPLEX:
            return
        shape, name = self.numbers(next(parts)).tolist(), bytes(next(parts)[1]).decode("latin-1")
        path = name if path is None else path
        if not path or path.count("/") > _DEEPEST or not (math.prod(shape) or flags & 0xFF in _NUMERIC):
            return
        if flags & 0xFF == _CELL:
            for number, (_, item) in enumerate(parts, 1):
                yield from self.variables(item, f"{path}/{number}")
        elif flags & 0xFF == _STRUCT:
            width, raw = int(self.numbers(next(parts))[0]), bytes(next(parts)[1])
            fields = [raw[at : at + width].partition(b"\0")[0].decode("latin-1") for at in range(0, len(raw), width)]
            for index, (_, item) in enumerate(parts):
                place = f"/{index // len(fields) + 1}" if math.prod(shape) > 1 else ""
                yield from self.variables(item, f"{path}{place}/{fields[index % len(fields)]}")
        elif flags & 0xFF == _CHARACTERS:
            if len(codes := self.numbers(next(parts))) == math.prod(shape):
                yield path, text_rows(codes.reshape(shape[0], -1, order="F"))
        else:
            yield path, self.numbers(next(parts)).reshape(shape, order="F")


def text_rows(codes: NDArray[Any]) -> NDArray[np.str_]:
    return np.array(
        ["".join(map(chr, row.tolist())).strip(" \0") for row in codes[:2000, :200].astype(np.int64) % 0xD800]
    )


def read_variables(path: Path) -> Variables:
    data = memoryview(path.read_bytes())
    reader, found = _Reader("<" if bytes(data[126:128]) == b"IM" else ">"), Variables()
    for kind, element in reader.elements(data[128:]):
        if kind == _COMPRESSED:
            kind, element = next(reader.elements(reader.inflated(element)))
        if kind == _MATRIX:
            found.update(reader.variables(element))
    return found
