"""The tables of leave-one-subject-out cross-validation."""

from typing import Any

from webapp.documents.model import Block, Column, Table, Text

_SPREAD = [Column("Mean kappa", "kappa"), Column("Deviation", "deviation"), Column("Subjects", "count")]
_WEIGHTS = "Means and deviations are over subjects, each weighted by the time that the reference gave to the label."


def _comparison(found: dict[str, Any]) -> Table:
    columns = [
        Column("Label"),
        *(
            column
            for name in (found["first"], found["second"])
            for column in (Column(name, "kappa"), Column("±", "deviation"))
        ),
        Column("Difference", "change"),
        Column("±", "deviation"),
        Column("Subjects", "count"),
        Column("Wilcoxon p", "p"),
    ]
    rows = [
        (
            name,
            *(
                value
                for side in ("first", "second", "difference")
                for value in (one[side]["mean"], one[side]["deviation"])
            ),
            one["difference"]["subjects"],
            one["p"],
        )
        for name, one in found["by_category"].items()
    ]
    note = (
        "On the labels and recordings that both methods have. The test is two-sided and not corrected for the number "
        "of rows; with five subjects or fewer it cannot reach 0.05."
    )
    return Table("comparison", f"{found['first']} against {found['second']}", columns, rows, note)


def blocks(result: dict[str, Any]) -> list[Block]:
    methods = result["cross_validation"]
    categories = list(dict.fromkeys(name for found in methods.values() for name in found["kappa"]))
    means = [
        (
            name,
            "other subjects" if found["calibrated"] else "nothing",
            *(found["kappa"].get(one, {"mean": ""})["mean"] for one in categories[:2]),
            found["kappa"]["overall"]["deviation"],
            found["kappa"]["overall"]["subjects"],
        )
        for name, found in methods.items()
    ]
    heads = [
        Column("Method"),
        Column("Fitted to"),
        Column("Overall", "kappa"),
        Column("Breathing or not", "kappa"),
        Column("Deviation of overall", "deviation"),
        Column("Subjects", "count"),
    ]
    by_label = [
        (name, label, one["mean"], one["deviation"], one["subjects"])
        for name, found in methods.items()
        for label, one in found["kappa"].items()
        if label not in categories[:2] and one["subjects"]
    ]
    subjects = list(dict.fromkeys(subject for found in methods.values() for subject in found["kappa_by_subject"]))
    by_subject = [
        (subject, *(found["kappa_by_subject"].get(subject) for found in methods.values())) for subject in subjects
    ]
    skipped = [
        Text(
            f"{name} has no model for {len(found['skipped'])} of the subjects. {min(found['skipped'].values())}",
            "notice",
        )
        for name, found in methods.items()
        if found["skipped"]
    ]
    return [
        *skipped,
        Table(
            "cross-validation",
            "Kappa on subjects that were left out, each method on its own labels",
            heads,
            means,
            _WEIGHTS,
        ),
        *([_comparison(result["comparison"])] if result["comparison"] else []),
        Table("cross-validation-by-label", "For each label", [Column("Method"), Column("Label"), *_SPREAD], by_label),
        Table(
            "cross-validation-by-subject",
            "For each subject",
            [Column("Subject"), *(Column(name, "kappa") for name in methods)],
            by_subject,
            most_rows=40,
        ),
    ]
