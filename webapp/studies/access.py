"""Who may see which studies, sites and subjects. A forbidden object answers exactly as a missing one does."""

from collections.abc import Collection
from uuid import UUID

from django.db.models import Exists, Q, QuerySet
from django.shortcuts import get_object_or_404

from webapp.accounts.models import User
from webapp.accounts.services import totp_of
from webapp.studies.models import Membership, Role, Site, Study, Subject

Roles = Collection[str]

MEMBERS: Roles = tuple(Role)
COORDINATORS: Roles = (Role.COORDINATOR,)
UPLOADERS: Roles = (Role.COORDINATOR, Role.SITE)
READERS: Roles = (Role.COORDINATOR, Role.SITE, Role.ANALYST)
STUDY_READERS: Roles = (Role.COORDINATOR, Role.ANALYST)


def memberships_of(user: User, roles: Roles = MEMBERS) -> QuerySet[Membership]:
    """Every right in the portal derives from these rows."""
    allowed = Q(study__requires_totp=False) | Exists(totp_of(user))
    return Membership.objects.filter(allowed, user=user, accepted=True, role__in=roles)


def locked_studies(user: User) -> QuerySet[Study]:
    """Those that stay shut to a member until they set up an authenticator app."""
    joined = Membership.objects.filter(user=user, accepted=True).values("study")
    return Study.objects.filter(~Exists(totp_of(user)), id__in=joined, requires_totp=True)


def roles_in(user: User, study: Study) -> set[str]:
    return set(memberships_of(user).filter(study=study).values_list("role", flat=True))


def studies_for(user: User, roles: Roles = MEMBERS) -> QuerySet[Study]:
    return Study.objects.filter(id__in=memberships_of(user, roles).values("study"))


def sites_for(user: User, roles: Roles = READERS) -> QuerySet[Site]:
    """The `site` role reaches its own site; the others reach all of their study's."""
    held = memberships_of(user, roles)
    whole_studies = held.exclude(role=Role.SITE).values("study")
    return Site.objects.filter(Q(study__in=whole_studies) | Q(id__in=held.filter(role=Role.SITE).values("site")))


def subjects_for(user: User, roles: Roles = READERS) -> QuerySet[Subject]:
    return Subject.objects.filter(site__in=sites_for(user, roles)).select_related("site__study")


def managed_memberships(user: User) -> QuerySet[Membership]:
    return Membership.objects.filter(study__in=studies_for(user, COORDINATORS)).select_related("user", "site", "study")


def get_study(user: User, study_id: UUID, roles: Roles = MEMBERS) -> Study:
    return get_object_or_404(studies_for(user, roles), id=study_id)


def get_site(user: User, site_id: UUID, roles: Roles = READERS) -> Site:
    return get_object_or_404(sites_for(user, roles).select_related("study"), id=site_id)


def get_subject(user: User, subject_id: UUID, roles: Roles = READERS) -> Subject:
    return get_object_or_404(subjects_for(user, roles), id=subject_id)


def get_membership(user: User, membership_id: UUID) -> Membership:
    return get_object_or_404(managed_memberships(user), id=membership_id)
