"""What a chart shows, apart from how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass

INK = "#14415a"
GREY = "#8795a0"
ACCENT = "#d55e00"
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#882255", "#999933")

Numbers = Sequence[float | None]
_LONGEST_NAME = 44


def short_name(name: str) -> str:
    """For an axis or a legend. It loses its middle, since names that begin alike often differ at the end."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"


@dataclass(frozen=True)
class Line:
    x: Numbers
    y: Numbers
    """None breaks the line."""
    name: str = ""
    """Only named series appear in the legend."""
    colour: str = INK
    width: float = 1.2
    dashed: bool = False


@dataclass(frozen=True)
class Points:
    x: Sequence[float]
    y: Sequence[float]
    name: str = ""
    colour: str = INK
    x_intervals: Sequence[Sequence[float] | None] = ()
    hover: Sequence[str] = ()


@dataclass(frozen=True)
class Bars:
    """Bars of several series at one place are stacked."""

    x: Sequence[float]
    y: Sequence[float]
    name: str = ""
    colour: str = INK
    width: float = 0.8
    lying: bool = False
    """The places `x` are then rows, and the bars grow to the right."""


@dataclass(frozen=True)
class Spans:
    """Boxes along the x axis, one unit high around `row`."""

    starts: Sequence[float]
    ends: Sequence[float]
    row: int = 0
    name: str = ""
    colour: str = INK


@dataclass(frozen=True)
class Heat:
    """Rows of cells shaded from 0 to 1."""

    shades: Sequence[Numbers]
    texts: Sequence[Sequence[str]]
    links: Sequence[Sequence[str | None]] = ()


Series = Line | Points | Bars | Spans | Heat


@dataclass(frozen=True)
class Plot:
    series: Sequence[Series]
    x_title: str = ""
    y_title: str = ""
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    x_names: Sequence[str] = ()
    y_names: Sequence[str] = ()
    """Names for the places 0, 1, 2 and so on; rows run from the top."""
    x_rule: float | None = None
    y_ticks: bool = True
    weight: float = 1


@dataclass(frozen=True)
class Chart:
    id: str
    title: str
    plots: Sequence[Plot]
    stacked: bool = False
    """One above the other on a shared x axis, and not side by side."""
    height_px: int = 300
    note: str = ""
