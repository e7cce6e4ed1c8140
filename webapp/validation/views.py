from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from webapp.accounts.authentication import caller
from webapp.agreement.options import CONSENSUS
from webapp.audit import services as audit
from webapp.documents.page import page_context
from webapp.jobs.models import Job
from webapp.recordings.models import Recording
from webapp.results.services import ANALYSIS_JOB
from webapp.scoring.access import get_unblinded_round, unblinded_rounds
from webapp.scoring.timeline import Timeline
from webapp.studies.access import STUDY_READERS, get_study
from webapp.studies.pages import render_in_study
from webapp.validation.access import get_validation
from webapp.validation.cases import references_of
from webapp.validation.results import ValidationQuery, result_of
from webapp.validation.sections import drawn_statistics, validation_document
from webapp.validation.services import NEEDS_LABELS


@login_required
def validations(request: HttpRequest, round_id: UUID) -> HttpResponse:
    scored = get_unblinded_round(caller(request), round_id)
    context = {
        "round": scored,
        "references": references_of(Timeline(scored)),
        "validations": scored.validations.defer("data")[:50],
        "calibrated": [name for name, needs in NEEDS_LABELS.items() if needs],
    }
    return render_in_study(request, scored.study, "validation/validations.html", context)


@login_required
def validation(request: HttpRequest, validation_id: UUID) -> HttpResponse:
    found, asked = get_validation(caller(request), validation_id), ValidationQuery.checked(request.GET)
    context: dict[str, Any] = {"validation": found, "round": found.round}
    if found.data:
        audit.record_view(caller(request), found, study_id=found.round.study_id)
        result = result_of(found, first=asked.get("first"), second=asked.get("second"))
        drawn = drawn_statistics(result, asked.get("statistic"))[:1]
        document = validation_document(found, result, drawn)
        context |= page_context(document, files_url=f"/api/v1/validations/{found.id}/", query=request.GET.urlencode())
        context |= {"result": result, "drawn": drawn}
    return render_in_study(request, found.round.study, "validation/validation.html", context)


@login_required
def models(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, STUDY_READERS)
    recordings = Recording.objects.filter(subject__site__study=study).values("id")
    unfinished = (Job.Status.QUEUED, Job.Status.RUNNING)
    context = {
        "models": study.method_models.all(),
        "calibration": study.calibrations.first(),
        "reanalysing": Job.objects.filter(kind=ANALYSIS_JOB, target_id__in=recordings, status__in=unfinished).count(),
        "needs_labels": NEEDS_LABELS,
        "rounds": unblinded_rounds(caller(request)).filter(study=study),
        "references": CONSENSUS,
    }
    return render_in_study(request, study, "validation/models.html", context)
