from uuid import UUID

from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from analysis.errors import InputError
from analysis.profiles import PROFILES
from webapp.accounts.authentication import caller
from webapp.studies import access, members
from webapp.studies.listing import SubjectQuery
from webapp.studies.models import Role
from webapp.studies.pages import render_in_study


@login_required
def home(request: HttpRequest) -> HttpResponse:
    user = caller(request)
    studies = [(study, sorted(access.roles_in(user, study))) for study in access.studies_for(user)]
    return render(
        request, "studies/home.html", {"studies": studies, "locked": access.locked_studies(user), "profiles": PROFILES}
    )


@login_required
def study(request: HttpRequest, study_id: UUID) -> HttpResponse:
    """Leads to the page where the person's work starts, or to the one that says why the study is shut."""
    if access.locked_studies(caller(request)).filter(id=study_id).exists():
        return redirect("home")
    found = access.get_study(caller(request), study_id)
    only_scores = access.roles_in(caller(request), found) == {Role.SCORER}
    return redirect("queue" if only_scores else "recordings", found.id)


@login_required
def people(request: HttpRequest, study_id: UUID) -> HttpResponse:
    found = access.get_study(caller(request), study_id, access.COORDINATORS)
    memberships = access.managed_memberships(caller(request)).filter(study=found)
    context = {"sites": found.sites.all(), "memberships": memberships, "roles": Role.values}
    return render_in_study(request, found, "studies/people.html", context)


@login_required
def subjects(request: HttpRequest, study_id: UUID) -> HttpResponse:
    user = caller(request)
    found = access.get_study(user, study_id, access.READERS)
    context = {
        **SubjectQuery.page_context(access.subjects_for(user).filter(site__study=found), request, size=100),
        "all_sites": access.sites_for(user).filter(study=found),
        "sites": access.sites_for(user, access.UPLOADERS).filter(study=found),
    }
    return render_in_study(request, found, "studies/subjects.html", context)


@require_http_methods(["GET", "POST"])
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    membership = members.open_invitation(secret)
    invited = membership.user
    form = None if invited.has_usable_password() else SetPasswordForm(invited, request.POST or None)
    if request.method == "POST" and (form.is_valid() if form else request.user == invited):
        try:
            member = members.accept_invitation(secret, password=form.cleaned_data["new_password1"] if form else None)
        except InputError:
            return redirect(request.path)
        login(request, member)
        return redirect("study", membership.study_id)
    return render(request, "studies/invitation.html", {"membership": membership, "form": form})
