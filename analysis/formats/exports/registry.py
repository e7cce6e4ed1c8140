"""The formats in which a track can be written."""

from collections.abc import Callable
from typing import NamedTuple

from analysis.formats.annotations.csv_track import track_as_csv
from analysis.formats.exports.edf_plus import annotations_as_edf
from analysis.formats.exports.events_sheet import track_as_xlsx
from analysis.formats.exports.export import Export
from analysis.formats.exports.matlab_track import track_as_mat

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Writer(NamedTuple):
    content_type: str
    write: Callable[[Export], bytes]


WRITERS = {
    "csv": Writer("text/csv; charset=utf-8", lambda export: track_as_csv(export.track).encode()),
    "edf": Writer("application/octet-stream", annotations_as_edf),
    "xlsx": Writer(XLSX_TYPE, track_as_xlsx),
    "mat": Writer("application/octet-stream", track_as_mat),
}
"""By file extension."""
