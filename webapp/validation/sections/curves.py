"""Densities, ROC curves and thresholds."""

from collections.abc import Iterable
from typing import Any

from webapp.documents.charts import ACCENT, GREY, INK, PALETTE, Chart, Line, Plot, Points
from webapp.documents.model import Block, Column, Table

_IN_SAMPLE = "Each threshold was chosen on the data that give its rates, so they are optimistic."
_CHOICES = {"farthest_from_chance": ("Farthest from chance", ACCENT), "neyman_pearson": ("Neyman–Pearson", PALETTE[2])}
_COLUMNS = [
    Column("Area", "kappa"),
    *(
        column
        for title, _ in _CHOICES.values()
        for column in (Column(title, "number"), Column("Detection", "percent"), Column("False alarm", "percent"))
    ),
]


def _cells(found: dict[str, Any]) -> list[float]:
    return [
        found["area"],
        *(found[name][part] for name in _CHOICES for part in ("threshold", "detection", "false_alarm")),
    ]


def curve_chart(
    chart_id: str, title: str, pooled: dict[str, Any], sides: tuple[str, str], others: Iterable[dict[str, Any]] = ()
) -> Chart:
    """`sides` names the two hypotheses, and `others` are single recordings' curves."""
    densities = pooled["densities"]
    left = [
        Line(densities["values"], densities["present"], sides[0], PALETTE[1], 2),
        Line(densities["values"], densities["absent"], sides[1], PALETTE[0], 2, dashed=True),
    ]
    right: list[Line | Points] = [
        Line([0, 1], [0, 1], colour=GREY, dashed=True),
        *(Line(one["false_alarm"], one["detection"], colour="#c3ccd3") for one in others if one["detection"]),
        Line(pooled["false_alarm"], pooled["detection"], "Pooled", INK, 2),
        *(Points([pooled[key]["false_alarm"]], [pooled[key]["detection"]], *style) for key, style in _CHOICES.items()),
    ]
    plots = [
        Plot(left, title, "Density", x_rule=pooled["farthest_from_chance"]["threshold"]),
        Plot(right, "False alarm", "Detection", (-0.02, 1), (0, 1.02)),
    ]
    return Chart(chart_id, f"{title}: area under the ROC curve {pooled['area']:.3f}", plots, height_px=330)


def blocks(result: dict[str, Any], drawn: list[str]) -> list[Block]:
    statistics = result["statistics"]
    rows = [
        (
            one["title"],
            f"{one['fires_for'][0]} if {'over' if one['high_means_event'] else 'under'}",
            *_cells(one["pooled"]),
        )
        for one in statistics.values()
        if one["pooled"]
    ]
    note = f"Neyman–Pearson bounds the false alarms at {result['alpha']:g}. {_IN_SAMPLE}"
    empty = "No pattern is labelled together with one that it is tested against."
    found: list[Block] = []
    for name in drawn:
        one = statistics[name]
        sides = (", ".join(one["fires_for"]), one["against"][0] if len(one["against"]) == 1 else "other patterns")
        each = [(recording, *_cells(own)) for recording, own in one["by_recording"].items()]
        found += [
            curve_chart(f"roc-{name}", one["title"], one["pooled"], sides, one["by_recording"].values()),
            Table(
                f"roc-{name}",
                "",
                [Column("Recording"), *_COLUMNS],
                each,
                f"Grey curves are single recordings. {_IN_SAMPLE}",
                most_rows=30,
            ),
        ]
    return [
        *found,
        Table("roc", "Every statistic, pooled", [Column("Statistic"), Column("Says"), *_COLUMNS], rows, note, empty),
    ]
