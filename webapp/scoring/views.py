from dataclasses import asdict
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from analysis.schemes import SCHEMES
from webapp.accounts.authentication import caller
from webapp.recordings.access import recordings_for
from webapp.recordings.models import Recording
from webapp.scoring import access, sampling
from webapp.scoring.rounds import with_progress
from webapp.studies.access import STUDY_READERS, get_study
from webapp.studies.models import Role
from webapp.studies.pages import render_in_study


@login_required
def rounds(request: HttpRequest, study_id: UUID) -> HttpResponse:
    user = caller(request)
    study = get_study(user, study_id, STUDY_READERS)
    context = {
        "rounds": access.rounds_for(user).filter(study=study),
        "schemes": SCHEMES.values(),
        "recordings": recordings_for(user).filter(subject__site__study=study, status=Recording.Status.READY),
        "scorers": study.memberships.filter(role=Role.SCORER).select_related("user"),
    }
    return render_in_study(request, study, "scoring/rounds.html", context)


@login_required
def one_round(request: HttpRequest, round_id: UUID) -> HttpResponse:
    found = access.get_round(caller(request), round_id)
    context = {
        "round": found,
        "drawn": sampling.describe(found.sample),
        "scorers": with_progress(found.scorers.select_related("user")).order_by("number"),
        "blind": not access.unblinded_rounds(caller(request)).filter(id=found.id).exists(),
    }
    return render_in_study(request, found.study, "scoring/round.html", context)


@login_required
def queue(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, [Role.SCORER])
    parts = with_progress(access.parts_of(caller(request)).filter(round__study=study)).order_by("-round__created_at")
    return render_in_study(request, study, "scoring/queue.html", {"parts": parts})


@login_required
def workbench(request: HttpRequest, round_id: UUID) -> HttpResponse:
    part = access.get_part(caller(request), round_id)
    scheme = part.round.label_scheme
    queue = list(part.assignments.values("id", "done"))
    context = {"part": part, "scheme": scheme, "workbench": {"scheme": asdict(scheme), "queue": queue}}
    return render_in_study(request, part.round.study, "scoring/workbench.html", context)
