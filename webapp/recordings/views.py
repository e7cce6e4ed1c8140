from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from analysis.channels import ROLES
from webapp.accounts.authentication import caller
from webapp.recordings import access
from webapp.studies.access import READERS, UPLOADERS, get_study, subjects_for
from webapp.studies.pages import render_in_study


@login_required
def recordings(request: HttpRequest, study_id: UUID) -> HttpResponse:
    user = caller(request)
    study = get_study(user, study_id, READERS)
    rows = access.recordings_for(user).filter(subject__site__study=study)
    context = {
        "page": Paginator(rows, 50).get_page(request.GET.get("page")),
        "subjects": subjects_for(user, UPLOADERS).filter(site__study=study),
    }
    return render_in_study(request, study, "recordings/list.html", context)


@login_required
def channels(request: HttpRequest, recording_id: UUID) -> HttpResponse:
    recording = access.get_recording(caller(request), recording_id, UPLOADERS)
    context = {
        "recording": recording,
        "roles": ROLES,
        "needs_rate": any(channel["rate_hz"] is None for channel in recording.file_channels),
    }
    return render_in_study(request, recording.study, "recordings/channels.html", context)
