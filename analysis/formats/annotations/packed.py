"""Tracks as compact bytes, for a database column.

Format 1: the byte 1, then, compressed with zlib, a line of JSON with the labels and three little-endian int64
arrays of equal length: the steps between onsets, the durations and the codes.
"""

import json
import zlib

import numpy as np

from analysis.errors import InputError
from analysis.tracks import Track


def pack(track: Track) -> bytes:
    columns = np.array([np.diff(track.onsets_ms, prepend=0), track.ends_ms - track.onsets_ms, track.codes], "<i8")
    return b"\x01" + zlib.compress(json.dumps(track.labels).encode() + b"\n" + columns.tobytes())


def unpack(packed: bytes | memoryview) -> Track:
    if packed[0:1] != b"\x01":
        raise InputError("The track was stored by a later version of Eupnea. Upgrade to read it.")
    labels, _, body = zlib.decompress(packed[1:]).partition(b"\n")
    steps, durations, codes = np.frombuffer(body, "<i8").reshape(3, -1)
    onsets = np.cumsum(steps)
    return Track(onsets, onsets + durations, codes, tuple(json.loads(labels)))
