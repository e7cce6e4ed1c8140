"""Tracks as CSV: `onset,duration,label`, in seconds from the start of the recording."""

import csv
import io
import math
from pathlib import Path

from analysis.errors import InputError
from analysis.formats.spreadsheet_text import guarded, unguarded
from analysis.formats.text import number_in, read_rows
from analysis.tracks import Track

COLUMNS = ("onset", "duration", "label")


def track_as_csv(track: Track) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows((f"{onset / 1000:.3f}", f"{length / 1000:.3f}", guarded(label)) for onset, length, label in track)
    return text.getvalue()


def read_csv_track(path: Path) -> Track:
    rows = read_rows(path)
    header = [cell.casefold() for cell in rows[0][1]] if rows else []
    if not set(COLUMNS) <= set(header):
        raise InputError("A table of labels needs the columns onset, duration and label in its first row.")
    segments = []
    for line, cells in rows[1:]:
        row = dict(zip(header, cells, strict=False))
        onset, duration = (number_in(row.get(name, "")) for name in COLUMNS[:2])
        if onset is None or duration is None or not math.isfinite(onset + duration) or not row.get("label"):
            raise InputError(f"Line {line} needs an onset and a duration in seconds, and a label.")
        if not (0 <= duration < 1e9 and abs(onset) < 1e12):
            raise InputError(f"Line {line} has an impossible onset or duration. Give them in seconds.")
        start_ms, end_ms = round(onset * 1000), round((onset + duration) * 1000)
        if end_ms > start_ms:
            segments.append((start_ms, end_ms - start_ms, unguarded(row["label"])))
    return Track.of(segments)
