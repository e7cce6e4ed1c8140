"""LabChart's text export: blocks of tab-separated rows, each under its own `Name=` lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from analysis.errors import InputError
from analysis.formats import limits
from analysis.formats.clock import DAY_S, is_clock, unit_s
from analysis.formats.columns import Times, source_of_columns
from analysis.formats.combining import one_after_another
from analysis.formats.numbers import is_number, number_in
from analysis.formats.source import Hints, Source
from analysis.formats.table_body import CHARACTERS_AT_ONCE, Body
from analysis.formats.table_layout import Layout
from analysis.formats.text import decoded, open_text

_SETTING = re.compile(r"([A-Za-z]+)=\t?(.*)")
_COMMENT = re.compile(r"\t?#.*")


@dataclass
class _Block:
    settings: dict[str, list[str]] = field(default_factory=dict)
    body: Body | None = None

    def number(self, name: str) -> float | None:
        words = self.settings.get(name, [""])[0].replace(",", ".").split()
        value = number_in(words[0]) if words else None
        return value if value is not None and 0 < value < 1e7 else None

    def add(self, lines: list[str], first_line: int) -> None:
        text = _COMMENT.sub("", "".join(lines))
        if self.body is None:
            first = text.partition("\n")[0].split("\t")
            limits.check_channel_count(len(first) - 1)
            titles = self.settings.get("ChannelTitle") or [""] * (len(first) - 1)
            titles = [""] * (len(first) - len(titles)) + titles
            clock = next((i for i, cell in enumerate(first) if is_clock(cell)), None)
            numeric = tuple(i for i, title in enumerate(titles) if title or (i < len(first) and is_number(first[i])))
            mark, units = "," if "," in text[:2000] else ".", ("",) * len(titles)
            self.body = Body(Layout("\t", mark, len(titles), first_line, tuple(titles), units, numeric, clock))
        self.body.add(text)


def is_labchart(path: Path, head: bytes) -> bool:
    return decoded(head).lstrip().startswith("Interval=")


def _blocks(path: Path) -> Iterator[_Block]:
    block, rows, size = _Block(), list[str](), 0
    with open_text(path) as file:
        for number, line in enumerate(chain(file, ["End="]), 1):
            setting = _SETTING.match(line)
            if rows and (setting or size > CHARACTERS_AT_ONCE):
                block.add(rows, number - len(rows))
                rows, size = [], 0
            if setting and block.body:
                yield block
                block = _Block()
            if setting:
                block.settings[setting[1]] = [cell.strip() for cell in setting[2].rstrip().split("\t")]
            elif rows or line.strip():
                rows.append(line)
                size += len(line)


def _source(block: _Block, body: Body) -> Source:
    interval = block.number("Interval")
    if interval is None or interval < 1e-9:
        raise InputError("A block of the LabChart file does not give its interval. Export it with its block headers.")
    rate_hz = 1 / (interval * (unit_s(block.settings["Interval"][0]) or 1))
    columns, times = body.columns(), None
    if body.layout.clock is not None:
        times = Times(body.clock.seconds(), 1.0)
    elif columns and columns[0].name is None and len(columns) > 1:
        times = Times(columns.pop(0).load(), None)
    if not columns:
        raise InputError("A block of the LabChart file holds no numbers. Export it again.")
    return source_of_columns("LabChart", columns, times if body.rows > 1 else None, declared_hz=rate_hz)


def open_labchart(path: Path, hints: Hints) -> Source:
    """Each block is placed at its date and time, so the waits between blocks are gaps."""
    parts, starts_s = [], []
    for block in _blocks(path):
        if block.body:
            parts.append(source := _source(block, block.body))
            day = block.number("ExcelDateTime")
            within = block.settings.get("TimeFormat") == ["StartOfBlock"]
            starts_s.append(day and day * DAY_S + ((source.first_stamp_s or 0) if within else 0))
    if not parts:
        raise InputError("The LabChart file holds no rows of numbers. Export it again.")
    if known := [start_s for start_s in starts_s if start_s] if all(starts_s) else []:
        joined = one_after_another(parts, [round(start_s - min(known), 3) for start_s in known])
        return replace(joined, clock_s=min(known) % DAY_S)
    # The pause between the blocks is unknown, but it must not look like unbroken breathing.
    ends_s = [0.0]
    for part in parts:
        ends_s.append(ends_s[-1] + (part.duration_s or 0) + 1)
    joined = one_after_another(parts, ends_s[:-1])
    note = ("The blocks carry no dates, so they were placed one second apart.",) if len(parts) > 1 else ()
    return replace(joined, warnings=joined.warnings + note)
