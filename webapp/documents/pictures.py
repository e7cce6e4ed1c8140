"""Charts as SVG and PNG, drawn by Matplotlib: Plotly would need a browser on the server."""

import io
import threading
from collections.abc import Sequence
from textwrap import shorten
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from webapp.documents import fonts
from webapp.documents.charts import GREY, Bars, Chart, Heat, Line, Plot, Points, Spans, short_name
from webapp.documents.plotly_figures import HEAT_COLOURS

_WIDTH_IN = 6.85
_PX_PER_IN = 125
_TALLEST_IN = 9
_SLANT_DEGREES = 30
_STYLE: dict[Any, Any] = {
    "font.family": fonts.FAMILY,
    "font.size": 7,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.5,
    "svg.hashsalt": "eupnea",
}
_LOCK = threading.Lock()
"""Matplotlib's settings and fonts are shared by all threads."""


def _spans(axes: Axes, series: Spans) -> PathPatch:
    """One path for all the boxes: a night has thousands."""
    low, high = series.row - 0.4, series.row + 0.4
    boxes = [[(a, low), (b, low), (b, high), (a, high)] for a, b in zip(series.starts, series.ends, strict=True)]
    path = Path.make_compound_path_from_polys(np.reshape(boxes, (-1, 4, 2)))
    patch = PathPatch(path, color=series.colour, linewidth=0.3)
    axes.add_artist(patch)
    return patch


def _heat(axes: Axes, series: Heat) -> None:
    colours = LinearSegmentedColormap.from_list("heat", list(HEAT_COLOURS))
    axes.pcolormesh(
        np.arange(len(series.shades[0]) + 1) - 0.5,
        np.arange(len(series.shades) + 1) - 0.5,
        np.array(series.shades, float),
        cmap=colours,
        vmin=0,
        vmax=1,
    )
    for y, row in enumerate(series.texts):
        for x, text in enumerate(row):
            axes.text(x, y, text, ha="center", va="center", size=min(7, 100 / len(row)), in_layout=False)


def _short(names: Sequence[str], printer: fonts.Printer) -> list[str]:
    return [short_name(printer(name)) for name in names]


def _draw(axes: Axes, plot: Plot, printer: fonts.Printer) -> dict[str, Any]:
    """Returns the legend's entries."""
    legend: dict[str, Any] = {}
    tops: dict[float, float] = {}
    for series in plot.series:
        drawn: object
        match series:
            case Heat():
                _heat(axes, series)
                continue
            case Line():
                x, y, dashes = np.array(series.x, float), np.array(series.y, float), "--" if series.dashed else "-"
                (drawn,) = axes.plot(x, y, dashes, color=series.colour, linewidth=0.6 * series.width)
            case Points():
                (drawn,) = axes.plot(series.x, series.y, "o", color=series.colour, markersize=3.5)
                for bounds, row in zip(series.x_intervals, series.y, strict=False):
                    if bounds:
                        axes.plot(bounds, [row, row], "|-", color=series.colour, linewidth=1, markersize=4)
            case Bars():
                bottoms = [tops.get(place, 0) for place in series.x]
                bars = axes.barh if series.lying else axes.bar
                drawn = bars(series.x, series.y, series.width, bottoms, color=series.colour)
                tops |= {place: base + size for place, base, size in zip(series.x, bottoms, series.y, strict=True)}
            case Spans():
                drawn = _spans(axes, series)
        if series.name:
            legend[_short([series.name], printer)[0]] = drawn
    return legend


def _frame(axes: Axes, plot: Plot, printer: fonts.Printer) -> None:
    axes.set(xlabel=printer(plot.x_title), ylabel=printer(plot.y_title))
    if plot.x_rule is not None:
        axes.axvline(plot.x_rule, color=GREY, linestyle="--", linewidth=0.7)
    if plot.x_range:
        axes.set_xlim(plot.x_range)
    if plot.y_range:
        axes.set_ylim(plot.y_range)
    if plot.x_names:
        names = _short(plot.x_names, printer)
        crowded = len(names) * max(map(len, names)) > 90
        axes.set_xticks(
            range(len(names)), names, rotation=_SLANT_DEGREES * crowded, ha="right" if crowded else "center"
        )
    if plot.y_names:
        axes.set_yticks(range(len(plot.y_names)), _short(plot.y_names, printer), size=min(7, 480 / len(plot.y_names)))
        axes.set_ylim(len(plot.y_names) - 0.5, -0.5)
    if not plot.y_ticks:
        axes.set_yticks([])


def _room_for_names_in(figure: Figure) -> float:
    """Long slanted names would otherwise take their height from the plot, down to nothing."""
    slanted = [name for axes in figure.axes for name in axes.get_xticklabels() if name.get_rotation()]
    return max((name.get_window_extent().height / figure.dpi for name in slanted), default=0)


def picture_of(chart: Chart, file_format: str, *, printer: fonts.Printer | None = None) -> bytes:
    """Without a `printer` of the caller's, the picture itself reports characters that have no font."""
    own = printer or fonts.Printer()
    with _LOCK, rc_context(_STYLE):
        figure = Figure(layout="constrained")
        weights = [plot.weight for plot in chart.plots]
        if chart.stacked:
            grid = figure.subplots(len(weights), 1, sharex=True, height_ratios=weights, squeeze=False)
        else:
            grid = figure.subplots(1, len(weights), width_ratios=weights, squeeze=False)
        legend: dict[str, Any] = {}
        for axes, plot in zip(grid.flat, chart.plots, strict=True):
            legend |= _draw(axes, plot, own)
            _frame(axes, plot, own)
        figure.set_size_inches(_WIDTH_IN, min(chart.height_px / _PX_PER_IN + _room_for_names_in(figure), _TALLEST_IN))
        if legend:
            across = max(1, 100 // (max(map(len, legend)) + 7))
            figure.legend(list(legend.values()), list(legend), loc="outside upper left", ncols=across, frameon=False)
        if printer is None and own.warning():
            figure.supxlabel(shorten(own.warning(), 150), size=6)
        output = io.BytesIO()
        figure.savefig(output, format=file_format, dpi=300, metadata={"Date": None} if file_format == "svg" else None)
    return output.getvalue()
