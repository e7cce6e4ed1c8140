"""Charts as figures for plotly.js."""

import html
from typing import Any

from webapp.documents.charts import GREY, Bars, Chart, Heat, Line, Plot, Points, Series, Spans, short_name

HEAT_COLOURS = ("#ffffff", "#5aa9d6")


def _text(text: str) -> str:
    """Plotly reads some HTML in its labels."""
    return html.escape(text, quote=False)


def _points(series: Points) -> dict[str, Any]:
    trace: dict[str, Any] = {"type": "scatter", "mode": "markers", "x": series.x, "y": series.y, "cliponaxis": False}
    if series.x_intervals:
        ends = [bounds or (x, x) for bounds, x in zip(series.x_intervals, series.x, strict=True)]
        trace["error_x"] = {
            "array": [high - x for (_, high), x in zip(ends, series.x, strict=True)],
            "arrayminus": [x - low for (low, _), x in zip(ends, series.x, strict=True)],
            "color": series.colour,
        }
    if series.hover:
        trace |= {"hovertext": list(map(_text, series.hover)), "hoverinfo": "text"}
    return trace | {"marker": {"color": series.colour, "size": 8}}


def _heat(series: Heat) -> dict[str, Any]:
    return {
        "type": "heatmap",
        "z": series.shades,
        "text": [list(map(_text, row)) for row in series.texts],
        "texttemplate": "%{text}",
        "customdata": series.links,
        "hoverinfo": "none",
        "colorscale": list(enumerate(HEAT_COLOURS)),
        "zmin": 0,
        "zmax": 1,
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
    }


def _trace(series: Series) -> dict[str, Any]:
    match series:
        case Heat():
            return _heat(series)
        case Points():
            trace = _points(series)
        case Line():
            line = {"color": series.colour, "width": series.width, "dash": "dash" if series.dashed else "solid"}
            trace = {"type": "scatter", "mode": "lines", "x": series.x, "y": series.y, "line": line}
        case Bars():
            marker: dict[str, Any] = {"color": series.colour}
            trace = {"type": "bar", "x": series.x, "y": series.y, "width": series.width, "marker": marker}
            if series.lying:
                trace |= {"orientation": "h", "x": series.y, "y": series.x}
        case Spans():
            trace = {
                "type": "bar",
                "orientation": "h",
                "base": series.starts,
                "x": [end - start for start, end in zip(series.starts, series.ends, strict=True)],
                "y": [series.row] * len(series.starts),
                "width": 0.8,
                "marker": {"color": series.colour, "line": {"color": series.colour, "width": 0.6}},
                "hoverinfo": "name",
            }
    return trace | {"name": _text(series.name), "showlegend": bool(series.name)}


def _axis(title: str, limits: tuple[float, float] | None, names: list[str]) -> dict[str, Any]:
    axis: dict[str, Any] = {"title": {"text": _text(title), "standoff": 6}, "automargin": True, "zeroline": False}
    if names:
        axis |= {
            "tickvals": list(range(len(names))),
            "ticktext": [_text(short_name(name)) for name in names],
            "showgrid": False,
        }
    return axis | ({"range": limits} if limits else {})


def _domains(chart: Chart) -> list[tuple[float, float]]:
    gap = 0.03 if chart.stacked else 0.1
    unit = (1 - gap * (len(chart.plots) - 1)) / sum(plot.weight for plot in chart.plots)
    domains, start = [], 0.0
    for plot in chart.plots:
        end = min(start + unit * plot.weight, 1)
        domains.append((1 - end, 1 - start) if chart.stacked else (start, end))
        start = end + gap
    return domains


def _axes(plot: Plot) -> tuple[dict[str, Any], dict[str, Any]]:
    rows = (len(plot.y_names) - 0.5, -0.5) if plot.y_names else plot.y_range
    y_axis = _axis(plot.y_title, rows, list(plot.y_names)) | {"showticklabels": plot.y_ticks}
    return _axis(plot.x_title, plot.x_range, list(plot.x_names)), y_axis


def figure_of(chart: Chart) -> dict[str, Any]:
    layout: dict[str, Any] = {
        "height": chart.height_px,
        "margin": {"l": 50, "r": 16, "t": 12, "b": 36},
        "barmode": "stack",
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "shapes": [],
    }
    traces = []
    for number, (plot, domain) in enumerate(zip(chart.plots, _domains(chart), strict=True), 1):
        y = str(number) if number > 1 else ""
        x = "" if chart.stacked else y
        x_axis, y_axis = _axes(plot)
        (y_axis if chart.stacked else x_axis)["domain"] = domain
        layout[f"xaxis{x}"], layout[f"yaxis{y}"] = x_axis | {"anchor": f"y{y}"}, y_axis | {"anchor": f"x{x}"}
        traces += [_trace(series) | {"xaxis": f"x{x}", "yaxis": f"y{y}"} for series in plot.series]
        if plot.x_rule is not None:
            place = {"xref": f"x{x}", "yref": f"y{y} domain", "x0": plot.x_rule, "x1": plot.x_rule, "y0": 0, "y1": 1}
            layout["shapes"].append({"type": "line", "line": {"color": GREY, "dash": "dash", "width": 1}, **place})
    return {"data": traces, "layout": layout}
