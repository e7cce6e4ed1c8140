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


class Body:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.clock = layout, ClockReader()
        self.rows = 0
        self.skipped_lines: list[int] = []
        """Those that hold only words, such as a footer or the titles again."""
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
        """Takes the next whole lines."""
        values, clocks = self._quickly(text) or self._carefully(text)
        self._line += text.count("\n")
        self.rows += len(values)
        self.clock.add(clocks)
        for column, samples in zip(self.layout.numeric, values.T, strict=True):
            if np.isfinite(samples).any() and column not in self._words:
                self._filled.add(column)
            with (self._scratch.folder / str(column)).open("ab") as file:
                file.write(samples.tobytes())

    def _load(self, column: int) -> Floats:
        return np.fromfile(self._scratch.folder / str(column))

    def columns(self) -> list[Column]:
        """Those that turned out to hold numbers."""
        return [Column(self.layout.titles[i] or None, i + 1, partial(self._load, i)) for i in sorted(self._filled)]

    def warnings(self) -> tuple[str, ...]:
        lines = self.skipped_lines
        return (f"Left out {len(lines)} line(s) that hold words or totals, from line {lines[0]}.",) if lines else ()
