"""A stored validation, with the tables that follow from it."""

import json
from dataclasses import asdict
from statistics import fmean
from typing import Any

from rest_framework import serializers

from analysis.errors import InputError
from analysis.features.statistics import STATISTICS
from analysis.methods.registry import METHODS
from analysis.validation import subject_kappas as kappas
from webapp.validation.models import Validation
from webapp.web.errors import Conflict
from webapp.web.inputs import Shape


class ValidationQuery(Shape):
    first = serializers.ChoiceField(list(METHODS), required=False, help_text="Of the two methods to compare.")
    second = serializers.ChoiceField(list(METHODS), required=False)
    statistic = serializers.ChoiceField(list(STATISTICS), required=False, help_text="The one to draw.")


def _segment_rates(recordings: dict[str, dict[str, list[int]]]) -> dict[str, dict[str, Any]]:
    """Means over the recordings, as in the thesis."""
    rates = {}
    for label in dict.fromkeys(label for counts in recordings.values() for label in counts):
        rows = [counts[label] for counts in recordings.values()]
        shares = [[row[at] / row[at + 1] for row in rows if row[at + 1]] for at in (0, 2)]
        detection, false_alarm = (fmean(side) if side else None for side in shares)
        rates[label] = {"detection": detection, "false_alarm": false_alarm, "segments": sum(row[1] for row in rows)}
    return rates


def _comparison(held_out: dict[str, Any], first: str | None, second: str | None) -> dict[str, Any] | None:
    judged = [name for name, found in held_out.items() if found["cells"]]
    if lacking := {first, second} - {None, *judged}:
        raise InputError(f"This validation has no result for {lacking.pop()}. Choose from {', '.join(judged)}.")
    if len(judged) < 2:
        return None
    first = first or next(name for name in judged if name != second)
    second = second or next(name for name in ("aurea", *judged) if name != first and name in judged)
    labels = kappas.common_labels(METHODS[first].labels, METHODS[second].labels)
    unshared = held_out[first]["segments"].keys() ^ held_out[second]["segments"].keys()
    a, b = (
        kappas.by_category(kappas.without_recordings(held_out[name]["cells"], unshared), labels)
        for name in (first, second)
    )
    return {
        "first": first,
        "second": second,
        "by_category": {name: asdict(kappas.difference_of(a[name], b[name])) for name in a},
    }


def result_of(validation: Validation, *, first: str | None = None, second: str | None = None) -> dict[str, Any]:
    if not validation.data:
        raise Conflict(validation.error or "The validation has not finished yet.")
    data: dict[str, Any] = json.loads(validation.data)
    held_out, methods = data.pop("held_out"), {}
    for name, found in held_out.items():
        table = kappas.by_category(found["cells"], METHODS[name].labels)
        methods[name] = {
            "calibrated": found["calibrated"],
            "skipped": found["skipped"],
            "kappa": {category: asdict(kappas.spread_of(subjects)) for category, subjects in table.items()},
            "kappa_by_subject": {subject: value for subject, (value, _) in table[kappas.OVERALL].items()},
            "segment_rates": _segment_rates(found["segments"]),
            "segments_by_recording": found["segments"],
        }
    return data | {"cross_validation": methods, "comparison": _comparison(held_out, first, second)}
