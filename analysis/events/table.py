"""Events and series as CSV, in seconds from the start of the recording."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

from analysis.events.event import Event
from analysis.series import Series

COLUMNS = ("onset", "duration", "label", "rule", "spo2_nadir", "lowest_pulse_bpm")


def _as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue()


def events_as_csv(events: Iterable[Event]) -> str:
    rows = (
        (
            f"{one.onset_ms / 1000:.3f}",
            f"{one.duration_ms / 1000:.3f}",
            one.kind,
            one.rule,
            one.spo2_nadir,
            one.lowest_pulse_bpm,
        )
        for one in events
    )
    return _as_csv(COLUMNS, rows)


def series_as_csv(series: Series, name: str) -> str:
    """A value that could not be measured is an empty cell."""
    pairs = zip(series.times_ms.tolist(), series.values.tolist(), strict=True)
    return _as_csv(("time", name), ((f"{ms / 1000:.3f}", "" if math.isnan(x) else f"{x:.4g}") for ms, x in pairs))
