from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from webapp.accounts.authentication import caller
from webapp.governance import deletion, log
from webapp.studies.access import COORDINATORS, UPLOADERS, get_study, get_subject
from webapp.studies.pages import render_in_study


@login_required
def audit_log(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, COORDINATORS)
    page = Paginator(log.entries_of(study, request.GET), 100).get_page(request.GET.get("page"))
    context = {"page": page, "names": log.names_for(page), "actions": log.ACTIONS}
    return render_in_study(request, study, "governance/log.html", context)


@login_required
def deleted(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, UPLOADERS)
    rows = deletion.deleted_recordings(caller(request)).filter(subject__site__study=study)
    context = {"page": Paginator(rows, 100).get_page(request.GET.get("page")), "days": settings.DELETED_DAYS}
    return render_in_study(request, study, "governance/deleted.html", context)


@login_required
def erasure(request: HttpRequest, subject_id: UUID) -> HttpResponse:
    subject = get_subject(caller(request), subject_id, UPLOADERS)
    return render_in_study(request, subject.site.study, "governance/erasure.html", {"subject": subject})
