from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from webapp.accounts.authentication import caller
from webapp.agreement.services import agreement_of
from webapp.scoring.access import get_unblinded_round
from webapp.scoring.sampling import describe
from webapp.studies.pages import render_in_study
from webapp.web.errors import Conflict


@login_required
def agreement(request: HttpRequest, round_id: UUID) -> HttpResponse:
    scored = get_unblinded_round(caller(request), round_id)
    context: dict[str, object] = {"round": scored, "drawn": describe(scored.sample)}
    try:
        context["result"] = agreement_of(scored)
    except Conflict as error:
        context["error"] = str(error)
    return render_in_study(request, scored.study, "agreement/agreement.html", context)
