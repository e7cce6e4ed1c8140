"""The tables of Fleiss' kappa."""

from collections.abc import Iterator
from typing import Any

from webapp.agreement.sections.shown import Shown
from webapp.documents.model import Block, Column, Link, Section, Table

_KAPPA = [Column("Kappa", "kappa"), Column("95 % interval", "interval")]
_MOST_GROUPS = 60


def _comparisons(shown: Shown) -> Iterator[tuple[str, str, dict[str, Any]]]:
    yield "", "Among the experts", shown.result["experts"]
    for name, found in shown.methods.items() if shown.has_experts else ():
        yield name, f"Experts on {name}'s labels", found["experts_alone"]
        yield name, f"Experts with {shown.marked(name)}", found["with_experts"]
        yield name, f"{shown.marked(name)} against consensus", found["against_consensus"]


def _overall(shown: Shown) -> Table:
    columns = [
        Column("Raters"),
        *_KAPPA,
        Column("Raw agreement", "percent"),
        Column("By epoch", "kappa"),
        Column("Breathing or not", "kappa"),
        Column("Compared", "duration"),
        Column("Left out", "duration"),
    ]
    rows, reasons = [], set()
    for _, title, found in _comparisons(shown):
        views = [found[view]["fleiss_kappa"] if view in found else "" for view in ("by_epoch", "breathing")]
        times = (found["compared_s"], found["left_out_s"])
        rows.append((title, found["fleiss_kappa"], found["ci95"], found["observed_agreement"], *views, *times))
        if found["reason"]:
            reasons.add(f"Undefined: {found['reason']}")
    note = (
        "Sample by sample, unless by epoch, where each rater's longest label counts. "
        f"The consensus is {shown.consensus}. Time is left out where a rater has no label, "
        "the consensus is undecided, or the method has no word for a label."
    )
    return Table("kappa", "", columns, rows, " ".join([note, *sorted(reasons), shown.fitted_note()]))


def _by_label(shown: Shown) -> Table:
    rows = [
        (title, label, value, found["by_label_ci95"][label])
        for method, title, found in _comparisons(shown)
        if method in ("", shown.method)
        for label, value in found["by_label"].items()
    ]
    columns = [Column("Raters"), Column("Label"), *_KAPPA]
    note = shown.fitted_note(shown.method) if shown.method else ""
    return Table(
        "kappa-by-label", "Each label against all others", columns, rows, note, empty="Nothing to compare yet."
    )


def _other_methods(shown: Shown) -> Table:
    others = [(title, found) for method, title, found in _comparisons(shown) if method not in ("", shown.method)]
    others = [(title, found["by_label"]) for title, found in others if "by_epoch" in found]
    labels = list(dict.fromkeys(label for _, values in others for label in values))
    rows = [(title, *(values.get(label, "") for label in labels)) for title, values in others]
    columns = [Column("Raters"), *(Column(label, "kappa") for label in labels)]
    return Table("kappa-by-label-others", "Each label, for the other methods", columns, rows, shown.fitted_note())


def _mappings(shown: Shown) -> Table:
    methods: dict[str, list[str]] = {}
    for name, found in shown.methods.items():
        changes = [f"{label} → {to or 'left out'}" for label, to in found["mapping"].items() if label != to]
        methods.setdefault("; ".join(changes) or "unchanged", []).append(name)
    rows = [(", ".join(names), text) for text, names in methods.items()]
    return Table(
        "mappings", "How the experts' labels map onto each method's", [Column("Method"), Column("Mapping")], rows
    )


def kappas(shown: Shown) -> Section:
    blocks: list[Block] = [_overall(shown), _by_label(shown)]
    if presence := shown.result["experts"]["by_presence"]:
        rows = [(label, found["fleiss_kappa"], found["ci95"]) for label, found in presence.items()]
        title = "Each label as present or absent among the experts, whatever overlaps it"
        blocks.append(Table("kappa-by-presence", title, [Column("Label"), *_KAPPA], rows))
    if shown.has_experts and len(shown.methods) > 1:
        blocks.append(_other_methods(shown))
    return Section("Fleiss' kappa", [*blocks, _mappings(shown)])


def by_group(shown: Shown) -> Section:
    views = [("Experts", shown.result["experts"])]
    if shown.method:
        found, name = shown.methods[shown.method], shown.marked(shown.method)
        views += [
            (f"Experts on {shown.method}'s labels", found["experts_alone"]),
            (f"Experts with {name}", found["with_experts"]),
            (f"{name} against consensus", found["against_consensus"]),
        ]
    tables, note = [], shown.fitted_note(shown.method) if shown.method else ""
    for level, members in shown.result["groups"].items():
        links = [
            Link(one["name"], shown.url("agreement", method=shown.method, **{level: one["id"]})) for one in members
        ]
        rows = list(zip(links, *(found["by_group"][level] for _, found in views), strict=True))
        columns = [Column(level.capitalize()), *(Column(title, "kappa") for title, _ in views)]
        tables.append(Table(f"by-{level}", "", columns, rows, note, most_rows=_MOST_GROUPS))
    return Section("By site, subject and recording", tables)
