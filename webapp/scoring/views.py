from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.labels import SIX_PATTERNS
from analysis.methods.registry import METHODS
from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.recordings.access import recordings_for
from webapp.recordings.models import Recording
from webapp.scoring import access, sampling
from webapp.scoring.adjudication import adjudication_queue
from webapp.scoring.models import Attempt, Round, Training
from webapp.scoring.overview import is_blind, own_parts, scorer_rows
from webapp.scoring.schemes import schemes_of
from webapp.studies.access import COORDINATORS, STUDY_READERS, get_study
from webapp.studies.models import Role
from webapp.studies.pages import render_in_study


@login_required
def rounds(request: HttpRequest, study_id: UUID) -> HttpResponse:
    user = caller(request)
    study = get_study(user, study_id, STUDY_READERS)
    ready = recordings_for(user).filter(subject__site__study=study, status=Recording.Status.READY)
    context = {
        "rounds": access.rounds_for(user).filter(study=study),
        "schemes": schemes_of(study).values(),
        "methods": METHODS,
        "recordings": ready.values_list("id", "subject__code", "number", "subject__site__name"),
        "scorers": study.memberships.filter(role=Role.SCORER).select_related("user"),
    }
    return render_in_study(request, study, "scoring/rounds.html", context)


@login_required
def preparation(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, COORDINATORS)
    tests = Attempt.objects.filter(training__study=study, kind=Attempt.Kind.TEST, finished=True)
    context = {
        "schemes": schemes_of(study).values(),
        "patterns": SIX_PATTERNS,
        "tests": tests.select_related("user", "training"),
    }
    return render_in_study(request, study, "scoring/preparation.html", context)


@login_required
def one_round(request: HttpRequest, round_id: UUID) -> HttpResponse:
    user = caller(request)
    found = access.get_round(user, round_id)
    members = found.study.memberships.filter(role=Role.SCORER).select_related("user")
    context = {
        "round": found,
        "drawn": sampling.describe(found.sample),
        "scorers": scorer_rows(user, found),
        "others": members.exclude(user__in=found.scorers.filter(active=True).values("user")),
        "blind": is_blind(user, found),
    }
    return render_in_study(request, found.study, "scoring/round.html", context)


@login_required
def queue(request: HttpRequest, study_id: UUID) -> HttpResponse:
    user = caller(request)
    study = get_study(user, study_id, access.SCORERS)
    tests = access.attempts_of(user).filter(kind=Attempt.Kind.TEST, finished=True)
    context = {
        "parts": own_parts(user, round__study=study),
        "trainings": [
            (one, tests.filter(training=one).order_by("passed", "created_at").last()) for one in study.trainings.all()
        ],
    }
    return render_in_study(request, study, "scoring/queue.html", context)


def _workbench(
    request: HttpRequest,
    owner: Round | Training,
    *,
    mode: str,
    path: str,
    entries: Iterable[Mapping[str, Any]],
    **context: Any,
) -> HttpResponse:
    """`path` is the API's route for one entry; `mode` is scoring, adjudication, practice or test."""
    scheme = owner.label_scheme
    data = {
        "mode": mode,
        "path": path,
        "person": caller(request).id,
        "scheme": asdict(scheme),
        "queue": [{"id": entry["id"], "done": entry["done"]} for entry in entries],
        "withdrawn": context.get("withdrawn", []),
        "frozen": context.get("frozen", False),
        "attempt": context.get("attempt_id"),
    }
    page = {"title": owner.name, "mode": mode, "scheme": scheme, "workbench": data, **context}
    return render_in_study(request, owner.study, "scoring/workbench.html", page)


@login_required
def workbench(request: HttpRequest, round_id: UUID) -> HttpResponse:
    part = access.get_part(caller(request), round_id)
    if not access.is_qualified(part):
        return redirect("queue", part.round.study_id)
    audit.record(part.user, "viewed", part.round, study_id=part.round.study_id, detail="own epochs")
    own = part.assignments.filter(epoch__recording__deleted_at=None)
    return _workbench(
        request,
        part.round,
        mode="scoring",
        path="assignments",
        entries=own.filter(withdrawn=False).values("id", "done"),
        withdrawn=list(own.filter(withdrawn=True).values_list("id", flat=True)),
        frozen=part.round.closed,
    )


@login_required
def adjudication(request: HttpRequest, round_id: UUID) -> HttpResponse:
    found = access.get_unblinded_round(caller(request), round_id, COORDINATORS)
    audit.record(caller(request), "viewed", found, study_id=found.study_id, detail="adjudication")
    entries = adjudication_queue(found)
    return _workbench(request, found, mode="adjudication", path="adjudications", entries=entries, frozen=found.closed)


@login_required
def attempt(request: HttpRequest, attempt_id: UUID) -> HttpResponse:
    found = access.get_attempt(caller(request), attempt_id)
    return _workbench(
        request,
        found.training,
        mode=found.kind,
        path="exercises",
        entries=found.exercises.values("id", "done"),
        frozen=found.finished and found.kind == Attempt.Kind.TEST,
        attempt_id=found.id,
        simulated=found.training.reference_round_id is None,
    )
