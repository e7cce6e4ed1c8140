"""The figures of a study's dashboard, in a number of queries that does not grow with the study."""

from collections import Counter, defaultdict
from datetime import timedelta
from typing import Any

import numpy as np
from django.db.models import Count, Exists, OuterRef, Q
from django.utils import timezone

from analysis.channels import BELTS
from webapp.accounts.models import User
from webapp.recordings.access import recordings_for, unblinded_recordings
from webapp.recordings.models import Recording
from webapp.reports.event_channels import findable_kinds
from webapp.results.models import COUNT_COLUMNS, Summary
from webapp.scoring.access import rounds_for
from webapp.scoring.models import Annotation, Assignment, Scorer
from webapp.studies.access import sites_for, subjects_for
from webapp.studies.models import Study

STALLED_AFTER = timedelta(days=7)
MEASURES = ("weight_kg", "gestational_age_weeks", "postmenstrual_age_weeks")
FAULTS = ("flat_s", "clipped_s", "missing_s")
_NEEDS_SOMEONE = (Recording.Status.FAILED, Recording.Status.NEEDS_CHANNELS)

Row = dict[str, Any]


def _cohort(subjects: list[Row]) -> Row:
    measures = {}
    for name in MEASURES:
        values = [subject[name] for subject in subjects if subject[name] is not None]
        quartiles = np.quantile(values, [0.25, 0.5, 0.75]).tolist() if values else [None] * 3
        measures[name] = {
            "given": len(values),
            **dict(zip(("lower_quartile", "median", "upper_quartile"), quartiles, strict=True)),
        }
    return {"sex": dict(Counter(subject["sex"] or "not given" for subject in subjects)), **measures}


def _quality(recordings: list[Row]) -> Row:
    """Each fault as a share of the belts' time."""
    belts = [
        (one["duration_s"], found)
        for one in recordings
        for role, found in one["quality"].get("channels", {}).items()
        if role in BELTS
    ]
    total_s = sum(duration_s for duration_s, _ in belts)
    shares = {
        name.removesuffix("_s"): sum(found[name] for _, found in belts) / total_s if total_s else None
        for name in FAULTS
    }
    return shares | {
        "reversed_suspected": sum(bool(one["quality"].get("reversed_polarity_suspected")) for one in recordings)
    }


def _totals(subjects: list[Row], recordings: list[Row], summaries: list[Row]) -> Row:
    usable_s = sum(one["usable_s"] for one in summaries)
    counts = {kind: sum(one[column] for one in summaries) for kind, column in COUNT_COLUMNS.items()}
    watched_s = {kind: sum(one["usable_s"] for one in summaries if kind in one["findable"]) for kind in counts}
    return {
        "subjects": len(subjects),
        "recordings": len(recordings),
        "by_status": dict(Counter(one["status"] for one in recordings)),
        "duration_s": sum(one["duration_s"] or 0 for one in recordings),
        "usable_s": usable_s,
        "quality": _quality(recordings),
        "event_counts": counts,
        "usable_s_by_event": watched_s,
        "events_per_hour": {
            kind: 3600 * counts[kind] / time_s if time_s else None for kind, time_s in watched_s.items()
        },
    }


def _by_site(rows: list[Row], key: str) -> dict[object, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[key]].append(row)
    return groups


def _scoring(user: User, study: Study) -> tuple[list[Row], list[Row]]:
    """Each round's progress, and the scorers who have work and have saved nothing for a week."""
    rounds, since = rounds_for(user).filter(study=study), timezone.now() - STALLED_AFTER
    asked = Assignment.objects.filter(scorer__round__in=rounds, withdrawn=False)
    asked = asked.exclude(epoch__recording__in=Recording.objects.filter(deleted_at__isnull=False))
    counts = (
        asked.order_by()
        .values("scorer__round")
        .annotate(assigned=Count("id"), finished=Count("id", filter=Q(done=True)))
    )
    progress = {row.pop("scorer__round"): row for row in counts}
    stalled = Scorer.objects.filter(round__in=rounds.filter(closed=False), active=True, created_at__lt=since).filter(
        Exists(asked.filter(scorer=OuterRef("id"), done=False)),
        ~Exists(Annotation.objects.filter(sheet__scorer=OuterRef("id"), created_at__gt=since)),
    )
    return (
        [
            {**one, "assigned": 0, "finished": 0, **progress.get(one["id"], {})}
            for one in rounds.values("id", "name", "closed")
        ],
        [
            {"kind": "stalled", "id": one.round_id, "title": f"{one.alias} in {one.round.name}"}
            for one in stalled.select_related("round__study")
        ],
    )


def study_figures(user: User, study: Study) -> Row:
    """Of the sites that the person may see. Events leave out the recordings that they are still scoring."""
    own = {"subject__site__study": study}
    subjects = list(subjects_for(user).filter(site__study=study).order_by().values("site", "sex", *MEASURES))
    visible = recordings_for(user).filter(**own).order_by()
    recordings: list[Any] = list(visible.values("id", "subject__site", "status", "duration_s", "quality"))
    analysed = Summary.objects.filter(
        recording__in=unblinded_recordings(user).filter(status=Recording.Status.READY, **own).values("id")
    )
    by_id = {one["id"]: one for one in recordings}
    summaries = [
        {**one, "site": found["subject__site"], "findable": findable_kinds(found["quality"], found["duration_s"] or 0)}
        for one in analysed.values("recording", "usable_s", "rule_set", *COUNT_COLUMNS.values())
        if (found := by_id.get(one["recording"]))
    ]
    groups = (
        _by_site(subjects, "site"),
        _by_site(recordings, "subject__site"),
        _by_site(summaries, "site"),
    )
    rounds, stalled = _scoring(user, study)
    waiting = (
        visible.filter(status__in=_NEEDS_SOMEONE)
        .order_by("created_at")
        .values_list("status", "id", "subject__code", "number", "subject__site__name")
    )
    return {
        "total": _totals(subjects, recordings, summaries),
        "sites": [
            {**site, **_totals(*(group[site["id"]] for group in groups))}
            for site in sites_for(user).filter(study=study).values("id", "name")
        ],
        "cohort": _cohort(subjects),
        "rule_sets": sorted({one["rule_set"] for one in summaries}),
        "hidden_recordings": sum(one["status"] == Recording.Status.READY for one in recordings) - len(summaries),
        "rounds": rounds,
        "attention": [
            *(
                {"kind": status, "id": key, "title": f"{code} #{number}, {site}"}
                for status, key, code, number, site in waiting
            ),
            *stalled,
        ],
    }
