"""Tracks as CSV: `onset,duration,label`, in seconds from the start of the recording."""

import csv
import io

from analysis.formats.spreadsheet_text import guarded
from analysis.tracks import Track

COLUMNS = ("onset", "duration", "label")


def track_as_csv(track: Track) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows((f"{onset / 1000:.3f}", f"{length / 1000:.3f}", guarded(label)) for onset, length, label in track)
    return text.getvalue()
