"""Labels in the annotation signals of an EDF+ file."""

import re
from pathlib import Path

from analysis.formats.edf import signal_bytes
from analysis.formats.edf_header import decode, read_header
from analysis.tracks import Track

_TIMED_LIST = re.compile(rb"([+-]\d{1,9}(?:\.\d*)?)(?:\x15(\d{1,9}(?:\.\d*)?))?\x14([^\x00]*)")


def read_edf_track(path: Path) -> Track:
    """Marks without a duration are left out, and so is the channel that some writers name after `@@`."""
    header = read_header(path)
    segments = []
    first_record_s = None
    for signal in header.signals:
        if signal.holds_annotations:
            for onset, duration, texts in _TIMED_LIST.findall(signal_bytes(path, header, signal).tobytes()):
                if first_record_s is None:
                    first_record_s = float(onset) if texts.startswith(b"\x14") else 0.0
                start_s = float(onset) - first_record_s
                start_ms, end_ms = round(start_s * 1000), round((start_s + float(duration or 0)) * 1000)
                for text in texts.split(b"\x14"):
                    if (label := decode(text).partition("@@")[0].strip()) and end_ms > start_ms:
                        segments.append((start_ms, end_ms - start_ms, label))
    return Track.of(segments)
