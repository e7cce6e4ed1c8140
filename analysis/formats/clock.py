"""Times written as a clock shows them, with or without a date."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError

DAY_S = 86400
_CLOCK = re.compile(
    r"['\[]?(?:(?P<date>\S.*?\d)[ T,_]+)?(?P<h>\d{1,3}):(?P<m>[0-5]?\d)(?::(?P<s>[0-5]?\d))?(?:[.,:](?P<part>\d+))?"
    r"\s*(?P<half>[ap])?(?:\.?m\.?)?\s*(?:z|utc|gmt|(?P<zone>[+-]\d\d):?(?P<zone_m>\d\d)?)?['\]]?",
    re.IGNORECASE | re.ASCII,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_UNITS_S = {
    "s|sec|secs|second|seconds|secondes|sek|sekunden": 1.0,
    "ms|msec|msecs|millis|millisec|millisecs|millisecond|milliseconds|millisecondes|millisekunden": 1e-3,
    "us|μs|µs|usec|microseconds": 1e-6,
    "ns|nanoseconds": 1e-9,
    "min|mins|minute|minutes|minuten|minutos": 60.0,
    "h|hr|hrs|hour|hours": 3600.0,
}


def unit_s(text: str) -> float | None:
    """The length of the unit of time that ends a column's title, as in "Time (ms)", "time_ms" or "[ms]"."""
    words = re.findall(r"[^\W\d_]+", text.casefold())
    last = words[-1] if words and ":" not in text else ""
    return next((length for names, length in _UNITS_S.items() if last in names.split("|")), None)


def is_clock(cell: str) -> bool:
    return ":" in cell and len(cell) < 60 and bool(_CLOCK.fullmatch(cell))


def is_date(cell: str) -> bool:
    return any(_day(cell, day_first) is not None for day_first in (True, False))


def _day(text: str, day_first: bool) -> int | None:
    parts = re.findall(r"\d+", text)
    month = next((number for number, name in enumerate(_MONTHS, 1) if name in text.casefold()), None)
    if len(parts) != (2 if month else 3) or any(len(part) > 4 for part in parts):
        return None
    numbers = [int(part) for part in parts]
    if month:
        year, day = numbers if len(parts[0]) == 4 else numbers[::-1]
    elif len(parts[0]) == 4:
        year, month, day = numbers
    else:
        day, month, year = numbers if day_first else (numbers[1], numbers[0], numbers[2])
    try:
        return date(year + 2000 if year < 100 else year, month, day).toordinal()
    except ValueError:
        return None


def days_of(texts: Sequence[str]) -> Floats:
    """Days from the first date. Of day-first and month-first, the reading that keeps the dates closest is taken:
    one recording's dates are days apart, and the wrong reading would put months between them."""
    readings = [days for first in (True, False) if None not in (days := [_day(text, first) for text in texts])]
    if not readings:
        raise InputError(f"Cannot read dates such as {texts[-1]!r}. Write them as year-month-day.")
    closest = min((np.array(days, float) for days in readings), key=np.ptp)
    days_from_first: Floats = closest - closest[0]
    return days_from_first


def across_midnight(times_s: Floats) -> Floats:
    """Times of day in their order. A clock that falls back by over 12 h has passed midnight."""
    return np.asarray(times_s + DAY_S * np.cumsum(np.diff(times_s, prepend=times_s[:1]) < -DAY_S / 2))


class ClockReader:
    """Reads a column of clock times, in as many parts as it comes in."""

    def __init__(self) -> None:
        self._dates: dict[str, int] = {}
        self._parts: list[Floats] = []
        self._first_zone_s: int | None = None
        self.has_seconds = False

    def _parsed(self, cell: str) -> tuple[float, int]:
        match = _CLOCK.fullmatch(cell) if len(cell) < 60 else None
        if match is None:
            raise InputError(f"{cell[:40]!r} is not a time such as 22:30:05.5. Correct or remove its row.")
        day, hours, minutes, seconds, part, half, zone, zone_minutes = match.groups()
        if seconds is None and part is not None:  # 12:34.5 is minutes and seconds.
            hours, minutes, seconds = "0", hours, minutes
        self.has_seconds |= seconds is not None
        hour = int(hours) % 12 + 12 * (half in "pP") if half else int(hours)
        time_s = hour * 3600 + int(minutes) * 60 + float(f"{seconds or 0}.{part or 0}")
        if zone:  # The offset changes in the night that summer time begins or ends.
            zone_s = int(zone) * 3600 + int(zone[0] + (zone_minutes or "0")) * 60
            self._first_zone_s = zone_s if self._first_zone_s is None else self._first_zone_s
            time_s -= zone_s - self._first_zone_s
        return time_s, self._dates.setdefault(day, len(self._dates)) if day else -1

    def add(self, cells: Sequence[str]) -> None:
        """Rows within one second differ only in their fractions, so each second is parsed once."""
        rows, latest, second = [], None, (0.0, -1)
        for cell in cells:
            whole, _, fraction = cell.removesuffix("Z").rpartition(".")
            if not (
                fraction.isascii()
                and fraction.isdigit()
                and whole[-3:-2] == whole[-6:-5] == ":"
                and whole.count(":") == 2
            ):
                rows.append(self._parsed(cell))
                continue
            if whole != latest:
                latest, second = whole, self._parsed(f"{whole}.0")
            rows.append((second[0] + float(f".{fraction}"), second[1]))
        self._parts.append(np.array(rows).reshape(-1, 2))

    @property
    def has_dates(self) -> bool:
        return bool(self._dates)

    def as_written(self) -> Floats:
        """Seconds from the midnight before the first date, or from each time's own midnight if there are no dates."""
        times_s, dates = np.concatenate(self._parts).T
        if self._dates:
            if (dates < 0).any():
                raise InputError("Some times have a date and some have none. Write them all alike.")
            return np.asarray(times_s + DAY_S * days_of(list(self._dates))[dates.astype(int)])
        return np.asarray(times_s)

    def seconds(self) -> Floats:
        """From the midnight before the first time."""
        return self.as_written() if self._dates else across_midnight(self.as_written())
