from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from analysis.labels import COLOURS
from webapp.accounts.authentication import caller
from webapp.agreement.api import DisagreementQuery
from webapp.agreement.options import CONSENSUS, Options
from webapp.agreement.sections import Shown, agreement_sections, leading_method
from webapp.agreement.services import agreement_of
from webapp.audit import services as audit
from webapp.documents.model import Document
from webapp.documents.page import page_context
from webapp.scoring.access import get_unblinded_round
from webapp.studies.pages import render_in_study
from webapp.web.errors import Conflict


@login_required
def agreement(request: HttpRequest, round_id: UUID) -> HttpResponse:
    scored, options = get_unblinded_round(caller(request), round_id), Options.from_query(request.GET)
    context: dict[str, Any] = {"round": scored, "options": options, "kinds": CONSENSUS}
    try:
        answer = agreement_of(scored, request.GET)
    except Conflict as error:
        return render_in_study(request, scored.study, "agreement/agreement.html", context | {"error": str(error)})
    context["answer"] = answer
    if result := answer.figures:
        audit.record_view(caller(request), scored, study_id=scored.study_id, detail="agreement")
        method = leading_method(result, request.GET.get("method"))
        sections = agreement_sections(Shown(scored, options, result, method), detailed=[method] if method else [])
        document = Document(scored.name, sections, scored.study.simulated)
        context |= {"methods": list(result["methods"]), "method": method}
        context |= page_context(
            document,
            files_url=f"/api/v1/rounds/{scored.id}/",
            query=options.as_query(method=method, as_of=answer.result_id),
        )
    return render_in_study(request, scored.study, "agreement/agreement.html", context)


@login_required
def disagreements(request: HttpRequest, round_id: UUID) -> HttpResponse:
    scored = get_unblinded_round(caller(request), round_id)
    context = {
        "round": scored,
        "question": DisagreementQuery.checked(request.GET),
        "query": Options.from_query(request.GET).as_query(),
        "page_data": {"round": scored.id, "colours": COLOURS | scored.label_scheme.colours},
    }
    return render_in_study(request, scored.study, "agreement/disagreements.html", context)
