"""Values that each belong to a moment of a recording."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Series:
    """`times_ms` rises. A value is NaN where nothing could be measured."""

    times_ms: Ints
    values: Floats

    def __len__(self) -> int:
        return len(self.values)

    def window(self, start_ms: int, end_ms: int) -> "Series":
        first, last = np.searchsorted(self.times_ms, [start_ms, end_ms])
        return Series(self.times_ms[first:last], self.values[first:last])

    def in_force(self, start_ms: int, end_ms: int) -> "Series":
        """As `window`, but from the last value before it, which still holds at its start."""
        first, last = np.searchsorted(self.times_ms, [start_ms, end_ms])
        return Series(self.times_ms[max(first - 1, 0) : last], self.values[max(first - 1, 0) : last])

    def measured(self) -> Floats:
        """The values without the missing ones."""
        return self.values[np.isfinite(self.values)]

    def lowest(self) -> float | None:
        values = self.measured()
        return float(values.min()) if len(values) else None

    def median(self) -> float | None:
        values = self.measured()
        return float(np.median(values)) if len(values) else None
