"""The thesis's own analyses: segment rates, event lengths, φ in apneas, and Eq. 5.17."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from analysis.features.pause_threshold import PUBLISHED_COEFFICIENTS
from analysis.validation.regression import FEWEST_SUBJECTS
from webapp.documents.charts import Bars, Chart, Plot
from webapp.documents.model import Block, Column, Table, Text, facts
from webapp.validation.sections.curves import curve_chart
from webapp.web.filters import colour


def bin_names(edges_s: Sequence[float]) -> list[str]:
    return [*(f"{low:g}–{high:g}" for low, high in pairwise(edges_s)), f"{edges_s[-1]:g}+"]


def _rates(result: dict[str, Any]) -> Table:
    columns = [
        Column("Method"),
        Column("Label"),
        Column("Segments", "count"),
        Column("Detection", "percent"),
        Column("False alarm", "percent"),
    ]
    rows = [
        (name, label, one["segments"], one["detection"], one["false_alarm"])
        for name, found in result["cross_validation"].items()
        for label, one in found["segment_rates"].items()
    ]
    note = (
        "Means over recordings, on subjects that were left out. A segment is detected when the method gives its label "
        "to an unbroken half of it; a false alarm is a segment of synchronous breathing so taken."
    )
    return Table("segment-rates", "Segment by segment", columns, rows, note)


def _lengths(lengths: dict[str, Any]) -> list[Block]:
    names, counts = bin_names(lengths["edges_s"]), lengths["counts"]
    plots = [
        Plot(
            [Bars(list(range(len(row))), row, label, colour(label))], "Seconds" * (number == len(counts)), x_names=names
        )
        for number, (label, row) in enumerate(counts.items(), 1)
    ]
    note = "A segment that runs into unscored time, as at a sampled epoch's edge, counts with the length seen."
    return [
        Chart(
            "lengths",
            "Lengths of the reference's segments",
            plots,
            stacked=True,
            height_px=80 + 70 * len(plots),
            note=note,
        ),
        Table(
            "lengths",
            "",
            [Column("Seconds"), *(Column(label, "count") for label in counts)],
            list(zip(names, *counts.values(), strict=True)),
        ),
    ]


def segment_blocks(result: dict[str, Any]) -> list[Block]:
    phase = result["apnea_phase"]
    rule = "as they were scored" if phase["scored"] else "asynchronous breathing with the pauses that it touches"
    blocks = [
        _rates(result),
        *_lengths(result["lengths"]),
        Text(
            f"The reference has {phase['obstructive']} obstructive events ({rule}) and {phase['central']} other pauses."
        ),
    ]
    if phase["pooled"]:
        blocks.append(curve_chart("apnea-phase", "Phase φ in apneas", phase["pooled"], ("obstructive", "central")))
    return blocks


def regression_blocks(result: dict[str, Any]) -> list[Block]:
    found = result["pause_regression"]
    if not (refit := found["refit"]):
        return [Text(f"A refit needs {FEWEST_SUBJECTS} subjects with both pauses and synchronous breathing labelled.")]
    shares = {
        "Published equation": "vaf_published",
        "Refitted, on the data it was fitted to": "vaf_fitted",
        "Refitted, leaving one subject out": "vaf_left_out",
    }
    terms = [
        (term, published, value)
        for (term, value), published in zip(refit["coefficients"].items(), PUBLISHED_COEFFICIENTS, strict=True)
    ]
    thresholds = list(zip(found["recordings"], found["best"], refit["fitted"], refit["left_out"], strict=True))
    titles = ("Neyman–Pearson", "Fitted", "Left out")
    return [
        facts(
            "vaf", "Variance accounted for (%VAF)", [(title, refit[key], "decimal") for title, key in shares.items()]
        ),
        Table(
            "coefficients",
            "Coefficients, for the abdomen",
            [Column("Term"), Column("Published", "number"), Column("Refitted", "number")],
            terms,
        ),
        Table(
            "pause-thresholds",
            "Thresholds, in reference volts",
            [Column("Recording"), *(Column(title, "number") for title in titles)],
            thresholds,
            most_rows=40,
        ),
    ]
