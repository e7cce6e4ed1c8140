"""Is the method as good as another expert?"""

from typing import Any

from webapp.agreement.sections.shown import Shown
from webapp.documents.charts import ACCENT, GREY, INK, Chart, Plot, Points
from webapp.documents.model import Block, Column, Section, Table, Text
from webapp.web.filters import duration, interval, kappa


def _partial_methods(shown: Shown) -> list[str]:
    """Such as those that need both belts, where some recordings have one."""
    whole, methods = len(shown.result["groups"]["recording"]), dict[str, list[str]]()
    over_subjects = (shown.result["experts"]["resampled"] or "").endswith("subjects")
    for name, found in shown.methods.items():
        limits = [f"ran on only {found['recordings']} of the {whole} recordings"] * (found["recordings"] < whole)
        if over_subjects and (found["with_experts"]["resampled"] or "").endswith("epochs"):
            limits.append("had too few subjects to resample, so the intervals are over epochs and hold for those alone")
        if limits:
            methods.setdefault(", and ".join(limits), []).append(name)
    return [f"{', '.join(names)} {limits}." for limits, names in methods.items()]


def _cautions(shown: Shown) -> list[Block]:
    result, cautions = shown.result, []
    for level, members in result["groups"].items():
        if getattr(shown.options, level):
            cautions.append(f"Only the {result['epochs']} epochs of the {level} {members[0]['name']} count here.")
    for name, rater in result["raters"].items():
        if count := rater["epochs_saved_unblinded"]:
            cautions.append(f"{name} saved {count} of their epochs after seeing the others' labels, so not blind.")
    if shown.options.consensus == "em" and len(result["raters"]) == 2:
        cautions.append(
            "With two experts, expectation-maximisation cannot tell who errs. "
            "Its labels where they differ, and their estimated errors, are guesses."
        )
    if (result["experts"]["resampled"] or "").endswith("epochs") and len(result["groups"]["subject"]) > 1:
        cautions.append(
            "Too few subjects are scored to resample them, so the intervals come from resampling epochs. "
            "They hold for these subjects, and are too narrow for others."
        )
    return [Text(text, "notice") for text in [*cautions, *_partial_methods(shown)]]


def _summary(shown: Shown) -> Text:
    experts, raters = shown.result["experts"], "simulated scorers" if shown.round.study.simulated else "experts"
    if experts["fleiss_kappa"] is None:
        return Text(f"Kappa among the {raters} is undefined. {experts['reason']} {shown.result['drawn']}")
    bounds = f" (95 % interval {interval(experts['ci95'])}, from resampling {experts['resampled']})"
    return Text(
        f"Among the {len(shown.result['raters'])} {raters}, Fleiss' kappa is {kappa(experts['fleiss_kappa'])}"
        f"{bounds if experts['ci95'] else ''} over {duration(experts['compared_s'])}. {shown.result['drawn']}"
    )


def _forest(rows: list[tuple[str, dict[str, Any], str]]) -> Chart:
    points = [
        Points(
            [change["change"]], [row], colour=colour, x_intervals=[change["ci95"]], hover=[f"{change['change']:+.3f}"]
        )
        for row, (_, change, colour) in enumerate(rows)
    ]
    plot = Plot(
        points, "Change in kappa (right of zero favours the method)", y_names=[row[0] for row in rows], x_rule=0
    )
    return Chart("forest", "The method in an expert's place", [plot], height_px=80 + 22 * len(rows))


def _substitution(shown: Shown) -> list[Block]:
    own = shown.methods[shown.method]["substitution"]
    rows = [(shown.marked(shown.method), own["mean"], ACCENT)]
    rows += [(f"in place of {name}", change, GREY) for name, change in own["by_expert"].items()]
    others = {name: found for name, found in shown.methods.items() if name != shown.method}
    rows += [(shown.marked(name), found["substitution"]["mean"], INK) for name, found in others.items()]
    rows = [row for row in rows if row[1]["change"] is not None]
    if not rows:
        return []
    note = (
        "A method's change is the mean over the experts, each weighted by their time. "
        "Each method is compared on its own labels, and coarser labels are easier to agree on. "
    )
    columns = [Column("Method"), Column("Change in kappa", "change"), Column("95 % interval", "interval")]
    cells = [(name, change["change"], change["ci95"]) for name, change, _ in rows]
    return [_forest(rows), Table("substitution", "", columns, cells, note + shown.fitted_note())]


def headline(shown: Shown) -> Section:
    blocks: list[Block] = [_summary(shown), *_cautions(shown)]
    if shown.method:
        found = shown.methods[shown.method]
        if found["fitted_to"]:
            counts = f"{found['fitted_to']} of these {found['recordings']} recordings"
            blocks.insert(
                0, Text(f"The model of {shown.method} was fitted to {counts}, or to their subjects.", "notice")
            )
        blocks = [Text(found["headline"], "headline"), *blocks, *_substitution(shown)]
    return Section("", blocks)
