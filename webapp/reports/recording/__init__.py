"""A recording's report."""

from collections.abc import Mapping
from typing import Any

from django.urls import reverse

from analysis.events.event import BRADYCARDIA, DESATURATION, OBSTRUCTIVE_APNEA, TITLES
from analysis.labels import COLOURS, PAUSE
from webapp.documents.charts import Bars, Chart, Plot
from webapp.documents.model import Block, Column, Document, Kind, Link, Section, Table, Text, facts
from webapp.recordings.models import Recording
from webapp.reports.event_channels import findable_kinds
from webapp.reports.recording import charts
from webapp.validation.sections.thesis import bin_names

Figures = dict[str, Any]
_MOST_EVENTS = 100


def _opening(recording: Recording, figures: Figures) -> Section:
    about = facts(
        "recording",
        "",
        [
            ("Study", recording.study.name, "text"),
            ("Site", figures["site"], "text"),
            ("Subject", figures["subject"], "text"),
            ("Length", figures["duration_s"], "duration"),
            ("Usable signal", figures["usable_s"], "duration"),
            ("Median breaths a minute", figures["median_rate_bpm"], "decimal"),
        ],
    )
    columns = [Column("Channel"), *(Column(title, "duration") for title in ("Flat", "Clipped", "Missing"))]
    rows = [
        (role, one["flat_s"], one["clipped_s"], one["missing_s"])
        for role, one in figures["quality"].get("channels", {}).items()
    ]
    warnings = [Text(text, "notice") for text in dict.fromkeys([*recording.warnings, *figures["warnings"]])]
    return Section("", [about, *warnings, Table("quality", "Signal quality", columns, rows)])


def _patterns(figures: Figures) -> Section:
    seconds, pauses = figures["methods"][figures["leading_method"]]["seconds_by_label"], figures["pauses"]
    rows = [(label, seconds[label], seconds[label] / figures["duration_s"]) for label in COLOURS if label in seconds]
    summary: list[tuple[str, Any, Kind]] = [
        ("Pauses", pauses["count"], "count"),
        ("Median length", pauses["median_s"], "duration"),
        ("Longest", pauses["longest_s"], "duration"),
    ]
    blocks: list[Block] = [
        Table(
            "patterns",
            "",
            [Column("Pattern"), Column("Time", "duration"), Column("Share of the recording", "percent")],
            rows,
        ),
        facts("pauses", "Pauses", summary),
    ]
    if pauses["count"]:
        names = bin_names(pauses["edges_s"])
        plot = Plot(
            [Bars(list(range(len(names))), pauses["counts"], colour=COLOURS[PAUSE])], "Seconds", "Pauses", x_names=names
        )
        blocks.append(Chart("pause-lengths", "Pause lengths", [plot], height_px=200))
    return Section("Time in each pattern", blocks)


def _events(recording: Recording, figures: Figures) -> Section:
    counts = [
        (TITLES[kind], count, figures["events_per_hour"][kind]) for kind, count in figures["event_counts"].items()
    ]
    note = f"Under the rule set {figures['rule_set']}, which the study's clinician should confirm."
    findable = findable_kinds(figures["quality"], figures["duration_s"])
    if DESATURATION not in findable:
        note += " The recording has no SpO₂, so no desaturation could be found."
    if BRADYCARDIA not in findable:
        note += " The recording has no pulse waveform, so no bradycardia could be found."
    if OBSTRUCTIVE_APNEA not in findable:
        note += " With one belt, no obstruction can be seen, and no sigh."
    viewer = reverse("recording", args=[recording.id])
    columns = [
        Column("Event"),
        Column("Start", "clock"),
        Column("Length", "duration"),
        Column("SpO₂ nadir, %", "decimal"),
        Column("Lowest pulse", "decimal"),
        Column("Rule"),
    ]
    rows = [
        (
            Link(TITLES[one["kind"]], f"{viewer}?at={max(one['onset_s'] - 5, 0):.0f}"),
            one["onset_s"],
            one["duration_s"],
            one["spo2_nadir"],
            one["lowest_pulse_bpm"],
            one["rule"],
        )
        for one in figures["events"]
    ]
    return Section(
        "Events",
        [
            Table(
                "event-rates",
                "",
                [Column("Event"), Column("Count", "count"), Column("In an hour of usable signal", "rate")],
                counts,
                note,
            ),
            *(
                charts.event_chart(recording, one, number)
                for number, one in enumerate(charts.worst(figures["events"]), 1)
            ),
            Table("events", "Every event", columns, rows, empty="No event was found.", most_rows=_MOST_EVENTS),
        ],
    )


def _likeness(figures: Figures) -> Table:
    leading = figures["leading_method"]
    others = {name: one for name, one in figures["methods"].items() if name != leading}
    rows = [
        (f"{name} †" if one["fitted_to_recording"] else name, one["kappa_with_leading"], one["agreement_with_leading"])
        for name, one in others.items()
    ]
    notes = ["Kappa is on the labels that both methods have. It shows how alike they are, and not which is right."]
    notes += dict.fromkeys(f"Undefined: {one['kappa_reason']}" for one in others.values() if one["kappa_reason"])
    if any(one["fitted_to_recording"] for one in others.values()):
        notes.append("† Its model was fitted to this recording.")
    columns = [Column("Method"), Column(f"Kappa with {leading}", "kappa"), Column("Raw agreement", "percent")]
    return Table("methods", "", columns, rows, " ".join(notes))


def _methods(figures: Figures) -> Section:
    methods = figures["methods"]
    labels = [label for label in COLOURS if any(label in one["seconds_by_label"] for one in methods.values())]
    bars = [
        Bars(
            list(range(len(methods))),
            [100 * one["seconds_by_label"].get(label, 0) / figures["duration_s"] for one in methods.values()],
            label,
            COLOURS[label],
        )
        for label in labels
    ]
    chart = Chart("methods", "Share of the recording", [Plot(bars, y_title="%", x_names=list(methods))], height_px=260)
    shares = [
        (name, *(one["seconds_by_label"].get(label, 0) / figures["duration_s"] or "" for label in labels))
        for name, one in methods.items()
    ]
    columns = [Column("Method"), *(Column(label, "percent") for label in labels)]
    return Section("How the methods compare", [chart, Table("shares", "", columns, shares), _likeness(figures)])


def _listed(values: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{name} {value:.4g}" if isinstance(value, float) else f"{name} {value}" for name, value in values.items()
    )


def _provenance(figures: Figures) -> Section:
    rows = [
        ("SHA-256 of the upload", figures["upload_sha256"]),
        ("SHA-256 of the signals", figures["input_sha256"]),
        ("Flipped channels", ", ".join(figures["flipped"]) or "none"),
        (f"Rule set {figures['rule_set']}", _listed(figures["rules"])),
    ]
    for name, one in figures["methods"].items():
        model = f", study model {one['study_model']}" if one["study_model"] else ""
        rows.append(
            (name, f"Eupnea {one['software_version']}, {one['profile']} profile{model}. {_listed(one['parameters'])}")
        )
    return Section("Provenance", [facts("provenance", "", [(name, text, "text") for name, text in rows])])


def recording_document(recording: Recording, figures: Figures) -> Document:
    track = recording.runs.get(method=figures["leading_method"], current=True).track
    sections = [
        _opening(recording, figures),
        Section("The whole recording", [charts.night(recording, track, figures)]),
        _patterns(figures),
        _events(recording, figures),
        _methods(figures),
        _provenance(figures),
    ]
    return Document(f"Recording {recording.title}", sections, recording.study.simulated)
