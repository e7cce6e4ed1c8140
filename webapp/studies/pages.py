"""What every page of a study shares."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from webapp.accounts.authentication import caller
from webapp.studies import access
from webapp.studies.models import Role, Study


def render_in_study(request: HttpRequest, study: Study, template: str, context: dict[str, Any]) -> HttpResponse:
    """Adds the study and `can`, which says what to offer. It decides nothing: each route checks for itself."""
    roles = access.roles_in(caller(request), study)
    can = {
        "coordinate": Role.COORDINATOR in roles,
        "upload": not roles.isdisjoint(access.UPLOADERS),
        "read": not roles.isdisjoint(access.READERS),
        "read_study": not roles.isdisjoint(access.STUDY_READERS),
        "score": Role.SCORER in roles,
    }
    return render(request, template, {"study": study, "can": can, **context})
