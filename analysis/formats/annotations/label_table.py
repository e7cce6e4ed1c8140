"""Labels in CSV files and workbooks: our own columns, ApneaScore's `_EVENTS`, Noxturnal's, and the like."""

import math
import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, labels_of
from analysis.formats.clock import DAY_S, ClockReader, across_midnight, days_of, is_clock, is_date, unit_s
from analysis.formats.numbers import is_number, number_in, without_unit
from analysis.formats.small_tables import SmallTable, find_table
from analysis.formats.source import Hints
from analysis.formats.spreadsheet_text import unguarded
from analysis.formats.text import folded

_UNIT = "(in)?(m?s|m?secs?|(milli)?seconds|min|minutes)?"
_FIELDS = {
    "start": f"btime onset{_UNIT} (start|begin)(time)?{_UNIT} (heurede)?debut (start|anfangs)zeit beginn "
    f"(horade)?inicio from time{_UNIT}",
    "end": f"etime (end|stop)(time)?{_UNIT} (heurede)?fin end(e|zeit) (horade)?fin(al)? to offset{_UNIT}",
    "duration": f"(duration|duree|dauer|duracion|length|dur){_UNIT}",
    "label": "label pattern event(name|type)? type trialtype evenement ereignis evento annotation description "
    "(sleep)?stage state name",
    "rater": "scorer rater",
    "file": "rfile",
    "date": "startdate date datum fecha",
}
_TIMES = ("start", "end", "duration")
_COUNTED = re.compile(r"\b(samples?|epochs|frames?|points|ticks)\b|(?<=[(\[])epoch(?=[)\]])", re.IGNORECASE)


def _suffices(fields: Collection[str]) -> bool:
    return "start" in fields and "label" in fields and ("end" in fields or "duration" in fields)


def _without_units_row(table: SmallTable) -> tuple[SmallTable, dict[str, str]]:
    first = table.rows[0][1] if table.rows else {}
    cells = [first[field] for field in _TIMES if field in first]
    if cells and all(unit_s(cell) or not re.search(r"\d", cell) for cell in cells):
        return replace(table, rows=table.rows[1:]), first
    return table, {}


def _unit_s(table: SmallTable, field: str, units: dict[str, str]) -> float | None:
    title, below = table.titles.get(field, ""), units.get(field, "")
    if counted := _COUNTED.search(f"{title} {below}"):
        raise InputError(f"The column {title!r} counts {counted[0]}, whose length is not known. Give it in seconds.")
    return 1e-3 if folded(title) in ("btime", "etime") else unit_s(title) or unit_s(below)


def _numbers_s(table: SmallTable, field: str, units: dict[str, str]) -> Floats:
    """A column of lengths of time. An empty cell gives NaN."""
    title, mark, values = table.titles[field], table.decimal_mark(_TIMES), []
    other_edge = {"start": "end", "end": "start"}.get(field, field)
    unit = _unit_s(table, field, units) or _unit_s(table, other_edge, units) or 1
    for line, row in table.rows:
        cell = row[field]
        if is_clock(cell):
            (clock := ClockReader()).add([cell if cell.count(":") > 1 else f"0:{cell}"])
            values.append(float(clock.seconds()[0]))
            continue
        own_unit = unit_s(cell)
        value = number_in(without_unit(cell) if own_unit else cell, mark)
        if value is None or math.isinf(value):
            raise InputError(f"Line {line} has {cell[:40]!r} under {title!r}. Give a number of seconds.")
        values.append(value * (own_unit or unit))
    return np.array(values)


def _days(table: SmallTable) -> Floats | None:
    """From a column of dates. One date throughout is the study's, and does not turn at midnight."""
    dates = [row.get("date", "").removesuffix("T00:00:00.000") for _, row in table.rows]
    return days_of(dates) if len(set(dates)) > 1 and all(map(is_date, set(dates))) else None


def _undated_s(table: SmallTable, of_day_s: Floats) -> tuple[Floats, list[str]]:
    """Starts that are only times of day, on one timeline."""
    starts_s = across_midnight(of_day_s)
    if (np.diff(starts_s) >= 0).all():
        if np.ptp(starts_s) < DAY_S or of_day_s.max() >= DAY_S:
            return starts_s, []
        # Rows that are grouped by label go through the same night again, and no label then comes back a day later.
        first_s: dict[str, float] = {}
        rows = zip(table.rows, starts_s.tolist(), strict=True)
        if any(start_s - first_s.setdefault(row["label"], start_s) >= DAY_S for (_, row), start_s in rows):
            return starts_s, ["The times have no dates, and were read in their order as over 24 h. If not, add dates."]
        notes = ["The times have no dates, and were read as lying within 24 h. If they do not, add dates."]
    else:
        notes = []
    # The rows may be in any order, so the night begins after the longest stretch without a label.
    ordered_s = np.sort(of_day_s % DAY_S)
    begin_s = ordered_s[np.argmax(np.diff(ordered_s, prepend=ordered_s[-1] - DAY_S))]
    return begin_s + (of_day_s - begin_s) % DAY_S, notes


def _clock_times_s(table: SmallTable) -> tuple[Floats, Floats | None, bool, list[str]]:
    """The starts, the ends if there are any, whether they are times of day rather than times elapsed, and warnings."""
    fields = [field for field in ("start", "end") if field in table.titles]
    clock = ClockReader()
    for line, row in table.rows:
        try:
            clock.add([row[field] or row["start"] for field in fields])
        except InputError as error:
            raise InputError(f"Line {line}: {error}") from error
    if not clock.has_seconds:
        raise InputError("Times such as 12:34 could be hours or minutes. Export them with hours and seconds.")
    times_s = clock.as_written().reshape(-1, len(fields))
    starts_s, lengths_s, notes = times_s[:, 0], times_s[:, -1] - times_s[:, 0], list[str]()
    elapsed = False
    if not clock.has_dates:
        lengths_s[lengths_s < -DAY_S / 2] += DAY_S
        if all(row["start"].count(":") == 1 for _, row in table.rows):
            if (np.diff(starts_s) < -1800).any():
                raise InputError("Times such as 59:58.5 have lost their hours. Export them with hours, or in seconds.")
            elapsed, notes = True, ["Times such as 12:34.5 were read as minutes and seconds into the recording."]
        elif (days := _days(table)) is not None:
            starts_s = starts_s + DAY_S * days
        else:
            starts_s, notes = _undated_s(table, starts_s)
            elapsed = starts_s.min() < 3600 and folded(table.titles["start"]).startswith("onset")
    if "end" not in fields:
        return starts_s, None, not elapsed, notes
    if "duration" in table.titles:
        lengths_s[[bool(row["duration"]) and not row["end"] for _, row in table.rows]] = np.nan
    return starts_s, starts_s + lengths_s, not elapsed, notes


def _are_day_numbers(table: SmallTable, starts: Floats, ends: Floats | None, units: dict[str, str]) -> bool:
    """Whether the times are a spreadsheet's dates that lost their format, such as 42374.9993."""
    if not (len(starts) and starts.min() > 25_000 and starts.max() < min(starts.min() + 14, 80_000)):
        return False
    if ends is not None and "duration" in table.titles:
        return bool(np.all(np.abs((ends - starts) * DAY_S - _numbers_s(table, "duration", units)) <= 1))
    if unit_s(table.titles["start"]) or not any(re.search(r"[.,]\d{5}", row["start"]) for _, row in table.rows):
        return False
    raise InputError(
        f"Line {table.rows[0][0]} starts at {starts[0]}, which could be seconds or a spreadsheet's date. "
        "Format the column as dates and times, or add (s) to its title."
    )


def _of_one_scorer(table: SmallTable, scorer: str | None) -> SmallTable:
    def listed(field: str) -> list[str]:
        return sorted({row[field] for _, row in table.rows if row.get(field)})

    if scorer and scorer not in (scorers := listed("rater")):
        raise InputError(f"No row is by {scorer!r}. The table's scorers are: {', '.join(scorers[:20]) or 'none'}.")
    if scorer:
        table = replace(table, rows=[(line, row) for line, row in table.rows if row["rater"] == scorer])
    for field, what, mend in (("rater", "scorers", "Name one, or save"), ("file", "recordings", "Save")):
        if len(names := listed(field)) > 1:
            raise InputError(f"The table mixes several {what} ({', '.join(names[:20])}). {mend} a file for each.")
    return table


def read_label_table(path: Path, hints: Hints) -> Labels:
    found = find_table(path, _FIELDS, _suffices)
    if found is None:
        raise InputError("A table of labels needs titled columns: onset, duration (or end) and label. Add the titles.")
    table, units = _without_units_row(replace(found, given_mark=hints.decimal_mark))
    while table.rows and not any(is_number(cell) or is_clock(cell) for cell in table.rows[-1][1].values()):
        if sum(map(bool, table.rows[-1][1].values())) > 1:
            break
        table = replace(table, rows=table.rows[:-1])  # A footer.
    table = _of_one_scorer(table, hints.scorer)
    ends_s, of_day, notes = None, False, list[str]()
    if table.rows and is_clock(table.rows[0][1]["start"]):
        starts_s, ends_s, of_day, notes = _clock_times_s(table)
    else:
        starts_s = _numbers_s(table, "start", units)
        ends_s = _numbers_s(table, "end", units) if "end" in table.titles else None
        if _are_day_numbers(table, starts_s, ends_s, units):
            starts_s, ends_s, of_day = starts_s * DAY_S, None if ends_s is None else ends_s * DAY_S, True
    if "duration" in table.titles:
        by_duration_s = starts_s + _numbers_s(table, "duration", units)
        if ends_s is not None and (differing := int((np.abs(by_duration_s - ends_s) > 1).sum())):
            notes.append(f"In {differing} row(s) the end and the duration disagree. The end is used.")
        # Clock times are often cut to whole seconds, where the duration is not.
        agrees = ends_s is None or np.isnan(ends_s) | (np.abs(by_duration_s - ends_s) <= 1)
        ends_s = np.where(agrees, by_duration_s, by_duration_s if ends_s is None else ends_s)
    assert ends_s is not None
    for (line, row), start_s, end_s in zip(table.rows, starts_s, ends_s, strict=True):
        if not (row["label"] and end_s >= start_s):
            raise InputError(f"Line {line} needs a start, a label, and a duration that is not negative. Correct it.")
    zero_s = float(starts_s.min()) if of_day else 0.0
    names = [unguarded(row["label"]) for _, row in table.rows]
    labels = labels_of("Table", zip((starts_s - zero_s).tolist(), (ends_s - zero_s).tolist(), names, strict=True))
    return replace(
        labels,
        clock_s=round(zero_s % DAY_S, 3) if of_day else None,
        from_recording_start=not of_day,
        warnings=(*labels.warnings, *table.warnings, *notes),
    )
