"""A track as xlsx, with the columns of the thesis's `_EVENTS` files (Appendix A)."""

import io
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from xlsxwriter import Workbook

from analysis.errors import InputError
from analysis.formats.exports.export import Export, Remark

COLUMNS = [
    "RFILE",
    "DATE",
    "HH",
    "MM",
    "SS",
    "BTIME",
    "ETIME",
    "TYPE",
    "SCORER",
    "POSITION",
    "RS",
    "RG",
    "RSSH",
    "SQ",
    "SCR.DATE",
    "SCR.COMMENT",
]
_QUALITY = {"good": "G", "poor: movement": "PM", "poor: low amplitude": "PA", "poor: other": "PO"}
_ATTRIBUTES = {
    "position": {"supine": "SUP", "lateral": "LAT", "prone": "PRO", "unknown": "UNK"},
    "sigh": {"before": "SP", "after": "SS"},
    "belt_quality": _QUALITY,
    "shape": {"non-sinusoidal": "NOSIN"},
    "spo2_quality": _QUALITY,
}
_MOST_ROWS = 2**20 - 1


def _remarks_by_onset(export: Export) -> dict[tuple[int, str], list[Remark]]:
    """A segment that spans several epochs gathers the remarks of all its parts."""
    onsets, found = defaultdict(list), defaultdict(list)
    for segment in export.track if export.remarks else ():
        onsets[segment.label].append(segment.onset_ms)
    for remark in export.remarks:
        own = onsets[remark.segment.label]
        found[own[bisect_right(own, remark.segment.onset_ms) - 1], remark.segment.label].append(remark)
    return found


def _remark_cells(remarks: Sequence[Remark]) -> list[str]:
    columns = [[codes.get(one.attributes.get(name, ""), "") for one in remarks] for name, codes in _ATTRIBUTES.items()]
    return ["; ".join(filter(None, dict.fromkeys(texts))) for texts in (*columns, [], [one.comment for one in remarks])]


def _rows(export: Export) -> Iterator[Sequence[str | int]]:
    """The dates stay empty, and HH, MM and SS count from the recording's start."""
    remarks = _remarks_by_onset(export)
    yield COLUMNS
    for onset, ms, label in export.track:
        clock = (onset // 3_600_000, onset // 60_000 % 60, onset // 1000 % 60)
        added = _remark_cells(remarks[onset, label]) if (onset, label) in remarks else []
        yield export.recording, "", *clock, onset, onset + ms, label, export.rater, *added


def track_as_xlsx(export: Export) -> bytes:
    if len(export.track) > _MOST_ROWS:
        raise InputError("The track has more segments than a sheet has rows. Download it as CSV.")
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("EVENTS")
        for y, row in enumerate(_rows(export)):
            for x, value in enumerate(row):
                if isinstance(value, int):
                    sheet.write_number(y, x, value)
                elif value:
                    sheet.write_string(y, x, value)
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(COLUMNS) - 1, 13)
    return output.getvalue()
