"""A study's dashboard and report."""

from collections.abc import Iterable
from typing import Any

from django.urls import reverse

from analysis.events.event import APNEAS, COLOURS, TITLES
from webapp.documents.charts import Bars, Chart, Plot
from webapp.documents.model import Block, Column, Document, Link, Section, Table, Text
from webapp.reports.study.figures import MEASURES
from webapp.reports.study.rates import rates_of
from webapp.studies.models import Study

Figures = dict[str, Any]
_ATTENTION = {
    "failed": ("recording", "The import or the analysis failed. Open it for the cause."),
    "needs-channels": ("recording", "Its site has to confirm the channels."),
    "stalled": ("round", "Has unfinished epochs, and has saved nothing for a week."),
}
_RATES = [Column(title, "rate") for title in TITLES.values()]
_MOST_SUBJECTS = 300


def _site_rows(figures: Figures) -> list[Figures]:
    return [*figures["sites"], *([{"name": "All sites", **figures["total"]}] if len(figures["sites"]) > 1 else [])]


def _attention(figures: Figures) -> Section:
    rows = [
        (Link(one["title"], reverse(_ATTENTION[one["kind"]][0], args=[one["id"]])), _ATTENTION[one["kind"]][1])
        for one in figures["attention"]
    ]
    return Section(
        "Needs attention",
        [Table("attention", "", [Column("What"), Column("Why")], rows, empty="Nothing.", most_rows=20)],
    )


def _progress(figures: Figures) -> Section:
    titles = ("Subjects", "Recordings", "Ready", "In progress", "Need channels", "Failed")
    columns = [
        Column("Site"),
        *(Column(title, "count") for title in titles),
        Column("Hours", "decimal"),
        Column("Usable hours", "decimal"),
    ]
    rows = []
    for site in _site_rows(figures):
        ready, queued, running, asking, failed = (
            site["by_status"].get(name, 0) for name in ("ready", "queued", "running", "needs-channels", "failed")
        )
        rows.append(
            (
                site["name"],
                site["subjects"],
                site["recordings"],
                ready,
                queued + running,
                asking,
                failed,
                site["duration_s"] / 3600,
                site["usable_s"] / 3600,
            )
        )
    blocks: list[Block] = [
        Table("sites", "", columns, rows, empty="No sites yet. A coordinator adds them under Sites and people.")
    ]
    if rounds := figures["rounds"]:
        columns = [
            Column("Round"),
            Column("State"),
            Column("Finished epochs", "count"),
            Column("Assigned", "count"),
            Column("Done", "percent"),
        ]
        cells = [
            (
                Link(one["name"], reverse("round", args=[one["id"]])),
                "closed" if one["closed"] else "open",
                one["finished"],
                one["assigned"],
                one["finished"] / one["assigned"] if one["assigned"] else None,
            )
            for one in rounds
        ]
        blocks.append(Table("rounds", "Scoring", columns, cells, most_rows=20))
    return Section("Progress", blocks)


def _cohort(cohort: Figures) -> Section:
    titles = ("Weight, kg", "Gestational age, weeks", "Postmenstrual age, weeks")
    columns = [
        Column("Characteristic"),
        Column("Subjects", "count"),
        *(Column(title, "number") for title in ("Median", "Lower quartile", "Upper quartile")),
    ]
    rows = [
        (title, *(cohort[name][part] for part in ("given", "median", "lower_quartile", "upper_quartile")))
        for title, name in zip(titles, MEASURES, strict=True)
    ]
    rows += [(f"Sex: {sex}", count, "", "", "") for sex, count in sorted(cohort["sex"].items())]
    return Section("The cohort", [Table("cohort", "", columns, rows)])


def _quality(figures: Figures) -> Section:
    columns = [
        Column("Site"),
        *(Column(title, "percent") for title in ("Flat", "Clipped", "Missing")),
        Column("Belt perhaps reversed", "count"),
    ]
    rows = [(site["name"], *site["quality"].values()) for site in _site_rows(figures)]
    return Section("Signal quality", [Table("quality", "", columns, rows, "Shares of the belts' recorded time.")])


def _apneas_by_site(sites: list[Figures]) -> Chart:
    """A row for each site, since hospitals have long names."""
    rows = list(range(len(sites)))
    bars = [
        Bars(rows, [site["events_per_hour"][kind] or 0 for site in sites], TITLES[kind], COLOURS[kind], 0.6, lying=True)
        for kind in APNEAS
    ]
    plot = Plot(bars, "In an hour of usable signal", y_names=[site["name"] for site in sites])
    return Chart("apneas-by-site", "Apneas by site", [plot], height_px=120 + 22 * len(sites))


def _events(figures: Figures, subjects: Iterable[Any] | None) -> Section:
    blocks: list[Block] = []
    if hidden := figures["hidden_recordings"]:
        blocks.append(
            Text(f"The events and usable hours leave out {hidden} recording(s) that you are still scoring.", "notice")
        )
    if len(figures["rule_sets"]) > 1:
        blocks.append(
            Text("The recordings' events come from different rule sets, until all are brought up to date.", "notice")
        )
    if any(figures["total"]["events_per_hour"][kind] for kind in APNEAS):
        blocks.append(_apneas_by_site([site for site in figures["sites"] if site["usable_s"]]))
    note = (
        f"Events over usable hours, under the rule set {', '.join(figures['rule_sets']) or 'in use'}. "
        "An event that needs SpO₂, a pulse waveform or a second belt is over the hours of the recordings that have it; "
        "a dash means that no recording has it."
    )
    rows = [(site["name"], *site["events_per_hour"].values()) for site in _site_rows(figures)]
    blocks.append(Table("rates-by-site", "By site", [Column("Site"), *_RATES], rows, note))
    if subjects is not None:
        columns = [Column("Subject"), Column("Site"), Column("Usable hours", "decimal"), *_RATES]
        cells = [(one.code, one.site.name, one.usable_s / 3600, *rates_of(one).values()) for one in subjects]
        blocks.append(Table("rates-by-subject", "By subject", columns, cells, most_rows=_MOST_SUBJECTS))
    return Section("Events in an hour", blocks)


def study_document(study: Study, figures: Figures, subjects: Iterable[Any] | None = None) -> Document:
    """`subjects` come from `subject_rates`. The dashboard leaves them to a page of their own."""
    sections = [
        _attention(figures),
        _progress(figures),
        _cohort(figures["cohort"]),
        _quality(figures),
        _events(figures, subjects),
    ]
    return Document(study.name, sections, study.simulated)
