from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from analysis.channels import PPG
from analysis.events import event
from analysis.events.rules import PARAMETERS, RULE_SETS
from analysis.features.statistics import STATISTICS
from analysis.labels import COLOURS
from analysis.methods.registry import METHODS
from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.jobs.models import Job
from webapp.recordings.access import get_recording
from webapp.recordings.models import Recording
from webapp.results import access, rule_sets
from webapp.results.models import Run, Summary
from webapp.results.track_choices import run_titles, track_choices
from webapp.studies.access import READERS, get_study
from webapp.studies.pages import render_in_study


def _run_row(run: Run, title: str) -> dict[str, Any]:
    method = METHODS[run.method]
    settings = [(parameter, run.parameters.get(parameter.name)) for parameter in method.parameters]
    return {"run": run, "title": title, "method": method, "settings": settings}


def _results(user: User, recording: Recording) -> dict[str, Any]:
    runs = [_run_row(run, title) for run, title in run_titles(recording)]
    belts = max((row["method"].belts_needed for row in runs), default=1)
    return {
        "summary": Summary.objects.filter(recording=recording).first(),
        "runs": runs,
        "labels": [label for label in COLOURS if any(label in row["run"].seconds_by_label for row in runs)],
        "statistics": [
            (one.id, one.title if belts == 2 else one.title.removesuffix(", abdomen"))
            for one in STATISTICS.values()
            if one.belts_needed <= belts
        ],
        "has_pulse": PPG in recording.working_roles,
        "event_tracks": track_choices(user, recording),
        "event_kinds": event.TITLES,
        "rule_sets": list(rule_sets.rule_sets(recording.study)),
        "rules_in_use": rule_sets.rules_in_use(recording.study).name,
    }


@login_required
def viewer(request: HttpRequest, recording_id: UUID) -> HttpResponse:
    user = caller(request)
    recording = get_recording(user, recording_id)
    blind = not access.unblinded_recordings(user).filter(id=recording.id).exists()
    results = {} if blind else _results(user, recording)
    audit.record(user, "viewed", recording, study_id=recording.study.id)
    runs = [
        {"id": row["run"].id, "title": row["title"], "thresholds": row["method"].thresholds(row["run"].parameters)}
        for row in results.get("runs", [])
    ]
    viewer = {
        "id": recording.id,
        "duration_s": recording.duration_s,
        "blind": blind,
        "colours": COLOURS | event.COLOURS | {"absent": "#f3f6f8"},
        "event_titles": event.TITLES,
        "runs": runs,
    }
    context = {"recording": recording, "blind": blind, "viewer": viewer, **results}
    return render_in_study(request, recording.study, "results/viewer.html", context)


@login_required
def event_rules(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, READERS)
    sets, used = rule_sets.rule_sets(study), rule_sets.rules_in_use(study)
    edited = sets.get(request.GET.get("edit", ""), used)
    context = {
        "names": list(sets),
        "used": used.name,
        "rows": [(parameter, [one.values[parameter.name] for one in sets.values()]) for parameter in PARAMETERS],
        "edited": edited.name,
        "own_name": "" if edited.name in RULE_SETS else edited.name,
        "settings": [(parameter, edited.values[parameter.name]) for parameter in PARAMETERS],
        "job": Job.objects.filter(kind=rule_sets.EVENTS_JOB, target_id=study.id).order_by("-created_at").first(),
    }
    return render_in_study(request, study, "results/event_rules.html", context)
