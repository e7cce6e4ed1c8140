"""Rater against rater."""

from collections.abc import Sequence
from typing import Any

from webapp.agreement.disagreements import THE_CONSENSUS
from webapp.agreement.sections.shown import Shown
from webapp.documents.charts import Chart, Heat, Plot
from webapp.documents.model import Block, Column, Link, Section, Table, Text
from webapp.web.filters import kappa


def _pairwise(shown: Shown) -> list[Block]:
    experts = list(shown.result["raters"])
    pairs = {(pair["first"], pair["second"]): pair for pair in shown.result["experts"]["pairs"]}
    pairs |= {
        (expert, name): one for name, found in shown.methods.items() for expert, one in found["against_each"].items()
    }
    titles = {name: name for name in experts} | {name: shown.marked(name) for name in shown.methods}
    cells = [[pairs.get((row, column)) or pairs.get((column, row)) for column in titles] for row in experts]
    values = [[cell and cell["fleiss_kappa"] for cell in row] for row in cells]
    heat = Heat(
        values,
        [["" if value is None else f"{value:.2f}" for value in row] for row in values],
        [[shown.url("disagreements", first=a, second=b) if a != b else None for b in titles] for a in experts],
    )
    plot = Plot([heat], x_names=list(titles.values()), y_names=experts)
    columns = [Column("Expert"), Column("Against"), Column("Fleiss' kappa", "kappa"), Column("Cohen's kappa", "kappa")]
    rows = [
        (
            first,
            Link(titles[second], shown.url("disagreements", first=first, second=second)),
            one["fleiss_kappa"],
            one["cohen_kappa"],
        )
        for (first, second), one in pairs.items()
        if second in experts or second == shown.method
    ]
    note = f"A pair with a method is on that method's labels, which may be easier to agree on. {shown.fitted_note()}"
    return [
        Chart("pairwise", "Kappa for each pair", [plot], height_px=90 + 34 * len(experts), note=note.strip()),
        Table("pairs", "", columns, rows),
    ]


def _estimated_errors(number: int, name: str, errors: dict[str, Any]) -> Chart:
    heat = Heat(errors["shares"], [[f"{share:.2f}" for share in row] for row in errors["shares"]])
    plot = Plot([heat], "Label given", "Estimated true label", x_names=errors["labels"], y_names=errors["labels"])
    return Chart(
        f"errors-{number}", f"{name}: estimated chance of each label", [plot], height_px=80 + 26 * len(heat.shades)
    )


def raters(shown: Shown) -> Section:
    columns = [
        Column("Expert"),
        Column("Labelled", "duration"),
        Column("Kappa with consensus", "kappa"),
        Column("Kappa with self", "kappa"),
        Column("Repeated epochs", "count"),
    ]
    found = shown.result["raters"]
    rows = [
        (
            Link(name, shown.url("disagreements", first=THE_CONSENSUS, second=name)),
            rater["labelled_s"],
            rater["against_consensus"]["fleiss_kappa"],
            rater["against_self"]["fleiss_kappa"] if rater["against_self"] else "",
            rater["repeats"],
        )
        for name, rater in found.items()
    ]
    note = "An expert has a vote in the consensus and a method has none, so do not compare their kappas with it."
    blocks: list[Block] = [Table("raters", "", columns, rows, note, empty="Nobody has finished an epoch yet.")]
    if shown.has_experts:
        alpha = kappa(shown.result["experts"]["krippendorff_alpha"])
        blocks += [
            Text(f"Krippendorff's alpha, over all the time that any two experts labelled: {alpha}."),
            *_pairwise(shown),
        ]
    for number, (name, rater) in enumerate(found.items(), 1):
        if shown.has_experts and "estimated_errors" in rater:
            blocks.append(_estimated_errors(number, name, rater["estimated_errors"]))
    return Section("The raters", blocks)


def _confusion(shown: Shown, method: str) -> list[Block]:
    confusion = shown.methods[method]["confusion"]
    labels, seconds = confusion["labels"], confusion["seconds"]
    if not labels:
        return [Text(f"{method} shares no time with the consensus.", "quiet")]
    pair = {"first": THE_CONSENSUS, "second": method}
    heat = Heat(
        [[cell / (sum(row) or 1) for cell in row] for row in seconds],
        [[f"{cell:,.1f}" for cell in row] for row in seconds],
        [[shown.url("disagreements", **pair, first_label=a, second_label=b) for b in labels] for a in labels],
    )
    plot = Plot([heat], method, "Consensus", x_names=labels, y_names=labels)
    columns = [Column("Label"), *(Column(title, "percent") for title in ("Precision", "Recall", "F"))]
    rows = [
        (
            Link(label, shown.url("disagreements", **pair, first_label=label)),
            one["precision"],
            one["recall"],
            one["f"],
            *row,
        )
        for (label, one), row in zip(confusion["by_label"].items(), seconds, strict=True)
    ]
    columns += [Column(f"As {label} (s)", "decimal") for label in labels]
    title = f"{shown.marked(method)}: seconds, shaded by the share of each row"
    return [
        Chart(f"confusion-{method}", title, [plot], height_px=80 + 28 * len(labels)),
        Table(f"confusion-{method}", "", columns, rows, shown.fitted_note(method)),
    ]


def against_consensus(shown: Shown, methods: Sequence[str]) -> Section:
    return Section(f"Against {shown.consensus}", [block for method in methods for block in _confusion(shown, method)])
