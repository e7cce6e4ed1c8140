"""Makes a source of columns of numbers, with or without a column of times."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.arrays import Floats
from analysis.formats import limits
from analysis.formats.source import Block, Channel, Source, gaps_between
from analysis.formats.text import folded
from analysis.formats.timing import Timing, likely_unit_s, rate_per_unit, timing_of, with_holes_filled

_TIME_TITLE = re.compile(
    r"(elapsed|relative|rel|clock|unix|epoch|date)?(t|time|timestamp|temps|zeit|tiempo|tempo|tijd|heure|elapsed)"
    r"(in)?(m?s|[uμn]s|m?secs?|(milli|micro)?seconds?|min|minutes|h|hours|utc|h*mmss\w*)?|(milli)?seconds|m?secs?|ms"
)


@dataclass(frozen=True)
class Column:
    name: str | None
    number: int | None
    """In its table, from 1."""
    load: Callable[[], Floats]


@dataclass(frozen=True, eq=False)
class Times:
    values: Floats
    unit_s: float | None
    """None when the file does not say."""


def names_time(title: str) -> bool:
    return bool(_TIME_TITLE.fullmatch(folded(title)))


def looks_like_time(values: Floats) -> bool:
    """Whether an untitled column climbs in even steps, as no signal does."""
    steps = np.diff(values[:2000])
    if len(steps) < 8 or not (steps >= 0).all() or (rising := steps[steps > 0]).size < len(steps) / 4:
        return False
    return bool(np.mean(np.abs(rising / np.median(rising) - 1) <= 1.01) > 0.95 and len(np.unique(rising.round(6))) < 9)


def _settled(times: Times, declared_hz: float | None, given_hz: float | None) -> tuple[Timing | None, list[str]]:
    """The timing, unless a person has to give the rate first, and what to tell them."""
    unit_s, notes = times.unit_s, []
    if unit_s is None:
        per_unit = rate_per_unit(times.values)
        unit_s = likely_unit_s(per_unit)
        if stated_hz := given_hz or declared_hz:
            fitting = [unit for unit in (1, 1e-3, 1e-6, 60) if abs(per_unit / unit / stated_hz - 1) < 0.01]
            if fitting:
                unit_s = fitting[0]
            elif unit_s is None or (given_hz and unit_s != 1):
                unit_s = per_unit / stated_hz
        elif unit_s == 1e-3:
            notes.append("The time column has no unit and was read as milliseconds. If that is wrong, give the rate.")
        if unit_s is None:
            return None, ["The unit of the time column is not clear, so the sampling rate has to be given."]
    timing = timing_of((times.values - times.values[0]) * unit_s)
    if (stated_hz := given_hz or declared_hz) and abs(timing.rate_hz / stated_hz - 1) > 0.01:
        notes.append(
            f"The rate is stated as {stated_hz:g} Hz, but the times show {timing.rate_hz:g} Hz, which is used."
        )
    if timing.uneven_s is not None:
        notes.append("The rows are unevenly spaced in time, so the signals were interpolated between their times.")
    return timing, notes


def _stride(samples: Floats) -> int:
    """A slow channel in a fast table fills only every so many rows."""
    filled = np.flatnonzero(np.isfinite(samples[:200_000]))
    steps = np.diff(filled)
    stride = int(np.median(steps)) if len(steps) > 3 else 1
    return stride if stride > 1 and np.mean(np.abs(steps - stride) <= 1) > 0.9 else 1


def _filled_in(samples: Floats, stride: int) -> Floats:
    """Each value held until the next is due."""
    rows = np.arange(len(samples))
    latest = np.maximum.accumulate(np.where(np.isfinite(samples), rows, 0))
    return np.where(rows - latest <= stride, samples[latest], np.nan)


def _blocks(column: Column, timing: Timing | None, stride: int) -> list[Block]:
    samples = column.load()
    if stride > 1:
        samples = _filled_in(samples, stride)
    if timing is None:
        return [Block(0.0, samples)]
    if timing.uneven_s is None:
        return [Block(start_s, samples[first:last]) for start_s, first, last in timing.stretches]
    blocks = []
    for (start_s, end_s), (_, first, last) in zip(timing.spans(), timing.stretches, strict=True):
        grid_s = start_s + np.arange(round((end_s - start_s) * timing.rate_hz)) / timing.rate_hz
        blocks.append(Block(start_s, np.interp(grid_s, timing.uneven_s[first:last], samples[first:last])))
    return blocks


def source_of_columns(
    format_name: str,
    columns: Sequence[Column],
    times: Times | None,
    *,
    declared_hz: float | None = None,
    given_hz: float | None = None,
) -> Source:
    """Where the times jump, the source has a gap. `declared_hz` is the file's word, and `given_hz` a person's."""
    limits.check_channel_count(len(columns))
    times = times and Times(with_holes_filled(times.values), times.unit_s)
    timing, notes = _settled(times, declared_hz, given_hz) if times else (None, [])
    rate_hz = timing.rate_hz if timing else None if times else declared_hz
    if not times and declared_hz and given_hz and given_hz != declared_hz:
        rate_hz, notes = given_hz, [f"The file states {declared_hz:g} Hz; the {given_hz:g} Hz that was given is used."]
    channels = tuple(
        Channel(
            column.name or f"Column {column.number}",
            rate_hz,
            partial(_blocks, column, timing, _stride(column.load())),
            column=column.number,
            named=bool(column.name),
        )
        for column in columns
    )
    if timing is None or times is None:
        duration_s = len(columns[0].load()) / rate_hz if rate_hz and columns else None
        return Source(format_name, channels, duration_s, warnings=tuple(notes))
    spans = timing.spans()
    first_s = float(times.values[0]) * (times.unit_s or likely_unit_s(rate_per_unit(times.values)) or 0)
    duration_s = round(spans[-1][1], 6)
    return Source(format_name, channels, duration_s, gaps_between(spans), tuple(notes), first_stamp_s=first_s)
