"""Reads a table's rows into columns on disk, so that memory holds a few megabytes of it at a time."""

import io
import re
import warnings
from functools import partial

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.formats.clock import ClockReader, is_clock
from analysis.formats.columns import Column
from analysis.formats.numbers import is_number, number_in
from analysis.formats.scratch import Scratch
from analysis.formats.table_layout import Layout
from analysis.formats.text import SPACES, is_closing_row, split_rows

CHARACTERS_AT_ONCE = 1 << 22
_EMPTY_ROW = re.compile(r'\n[,;|\t" ]+(?=\n)')
_EMPTY = ',;|\t" \n'
_SHORTEST_HOLE = 10
"""Without times, this many empty rows in a run are missing samples. Fewer are taken for spacing."""
_AFTER_A_HOLE = re.compile(rf'\n(?:[,;|\t" ]*+\n){{{_SHORTEST_HOLE},}}+')


class Body:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.clock = layout, ClockReader()
        self.rows = 0
        self.skipped_lines: list[int] = []
        """Those that hold only words, such as a footer or the titles again."""
        self._holes: list[tuple[int, int]] = []
        """For each long run of empty rows, how many rows come before it, and its length."""
        self._empty_run = 0
        self._cut_line: int | None = None
        self._line = layout.first_line
        self._words: set[int] = set()
        self._filled: set[int] = set()
        self._scratch = Scratch()

    def _quickly(self, text: str) -> tuple[Floats, list[str]] | None:
        """With pandas' parser, or None if the text holds anything that needs a closer look."""
        import pandas as pd

        layout = self.layout
        if "\0" in text:
            return None
        try:
            with warnings.catch_warnings(action="error"):
                frame = pd.read_csv(
                    io.StringIO(_EMPTY_ROW.sub("", f"\n{text}\n")),
                    sep=r"\s+" if layout.separator == SPACES else layout.separator,
                    decimal=layout.decimal_mark,
                    header=None,
                    dtype={i: np.float64 if i in layout.numeric else object for i in range(layout.width)},
                    skipinitialspace=layout.separator != "\t",
                    low_memory=False,
                )
        except (ValueError, TypeError, OverflowError, Warning):
            return None
        if frame.shape[1] != layout.width or ('"' in text and text.count("\n") > len(frame) + text.count("\n\n")):
            return None
        values = frame[list(layout.numeric)].to_numpy(np.float64)
        if layout.clock is not None:
            clocks = frame[layout.clock].fillna("").str.strip().tolist()
            return (values, clocks) if all(clocks) and all(map(is_clock, clocks[-3:])) else None
        return None if len(layout.numeric) < layout.width and np.isnan(values).all(axis=1).any() else (values, [])

    def _number(self, cells: list[str], column: int, line: int) -> float:
        value = number_in(cells[column], self.layout.decimal_mark)
        if value is None and column in self.layout.late and column not in self._filled:
            self._words.add(column)
        elif value is None:
            raise InputError(f"Line {line} has {cells[column][:40]!r} where a number belongs. Correct or empty it.")
        elif value == value and column not in self._words:
            self._filled.add(column)
        return np.nan if value is None else value

    def _carefully(self, text: str) -> tuple[Floats, list[str]]:
        layout, rows, clocks = self.layout, [], []
        for line, cells in split_rows(io.StringIO(text), layout.separator, first_line=self._line):
            if any("\n" in cell for cell in cells[: layout.width]) and sum(cell.count("\n") for cell in cells) > 5:
                raise InputError(f"A quotation mark before line {line} is never closed. Remove it.")
            if any(map(is_number, cells[layout.width :])):
                raise InputError(f"Line {line} holds more than {layout.width} values. Correct or remove it.")
            cells += [""] * (layout.width - len(cells))
            timed = layout.clock is not None and is_clock(cells[layout.clock])
            leading = number_in(cells[0], layout.decimal_mark) is None and 0 in layout.numeric
            wordy = is_closing_row(cells) or not any(map(is_number, cells))
            if not timed and (leading or layout.clock is not None) and wordy:
                self.skipped_lines.append(line)
                continue
            if layout.clock is not None:
                if not timed:
                    raise InputError(f"Line {line} has {cells[layout.clock][:40]!r} where a time belongs. Correct it.")
                clocks.append(cells[layout.clock])
            rows.append([self._number(cells, column, line) for column in layout.numeric])
        return np.array(rows, np.float64).reshape(len(rows), len(layout.numeric)), clocks

    def add(self, text: str) -> None:
        """Takes the next whole lines. Only the file's last may lack its line end."""
        whole, _, last = text.rpartition("\n")
        if self._is_cut(last):
            self._cut_line, text = self._line + text.count("\n"), whole + "\n"
        start = 0
        for end in [*(match.end() for match in _AFTER_A_HOLE.finditer(text)), len(text)]:
            self._add_stretch(text[start:end])
            start = end

    def _is_cut(self, line: str) -> bool:
        cells = next((cells for _, cells in split_rows([line], self.layout.separator)), [])
        needed = max(set(self.layout.numeric) - set(self.layout.late), default=0) + 1
        return 0 < len(cells) < needed and bool(re.match(r"[-+.\d]", cells[0]))

    def _add_stretch(self, text: str) -> None:
        self._empty_run += text.count("\n", 0, len(text) - len(text.lstrip(_EMPTY)))
        if not (filled := len(text.rstrip(_EMPTY))):
            self._line += text.count("\n")
            return
        if self._empty_run >= _SHORTEST_HOLE:
            self._holes.append((self.rows, self._empty_run))
        self._empty_run = max(text.count("\n", filled) - 1, 0)
        values, clocks = self._quickly(text) or self._carefully(text)
        self._line += text.count("\n")
        self.rows += len(values)
        self.clock.add(clocks)
        for column, samples in zip(self.layout.numeric, values.T, strict=True):
            if np.isfinite(samples).any() and column not in self._words:
                self._filled.add(column)
            with (self._scratch.folder / str(column)).open("ab") as file:
                file.write(samples.tobytes())

    def _inner_holes(self) -> list[tuple[int, int]]:
        return [(row, length) for row, length in self._holes if 0 < row < self.rows]

    def _load(self, column: int, timed: bool) -> Floats:
        samples = np.fromfile(self._scratch.folder / str(column))
        if timed or not (holes := self._inner_holes()):
            return samples
        return np.insert(samples, np.repeat(*np.transpose(holes)), np.nan)

    def columns(self, *, timed: bool = True) -> list[Column]:
        """Those that turned out to hold numbers. Without times, only its empty rows show where a table has a gap."""
        titles = self.layout.titles
        return [Column(titles[i] or None, i + 1, partial(self._load, i, timed)) for i in sorted(self._filled)]

    def warnings(self, *, timed: bool) -> tuple[str, ...]:
        notes, lines = [], self.skipped_lines
        if lines:
            notes.append(f"Left out {len(lines)} line(s) that hold words or totals, from line {lines[0]}.")
        if self._cut_line:
            notes.append(f"The file ends in the middle of line {self._cut_line}, which was left out.")
        if timed:
            return tuple(notes)
        if missing := sum(length for _, length in self._inner_holes()):
            notes.append(f"The table has no times, so {missing} empty rows in long runs were read as missing samples.")
        counted = self.rows + len(lines) + self._empty_run + sum(length for _, length in self._holes)
        if 0 < (spacing := self._line - self.layout.first_line - counted) < self.rows / 2:
            notes.append(f"Left out {spacing} empty row(s). If they stand for missing samples, write NaN in them.")
        return tuple(notes)
