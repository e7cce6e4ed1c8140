"""Makes studies, sites and subjects."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction

from analysis.errors import InputError
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.studies.models import Membership, Role, Site, Study, Subject


@transaction.atomic
def create_study(
    user: User, *, name: str, profile: str = "infant", simulated: bool = False, discards_originals: bool = False
) -> Study:
    if not user.is_admin:
        raise PermissionDenied("Only an administrator can create a study. Ask the portal's operator.")
    study = Study.objects.create(name=name, profile=profile, simulated=simulated, discards_originals=discards_originals)
    Membership.objects.create(study=study, user=user, role=Role.COORDINATOR, accepted=True)
    audit.record(user, "created", study, study_id=study.id)
    return study


@transaction.atomic
def change_study(user: User, study: Study, **settings: bool) -> None:
    for name, value in settings.items():
        setattr(study, name, value)
        audit.record(user, "changed", study, study_id=study.id, detail=f"{name}: {value}")
    study.save(update_fields=list(settings))


@transaction.atomic
def create_site(user: User, study: Study, *, name: str) -> Site:
    try:
        site = Site.objects.create(study=study, name=name)
    except IntegrityError:
        raise InputError(f"The study already has a site called {name!r}. Choose another name.") from None
    audit.record(user, "created", site, study_id=study.id)
    return site


@transaction.atomic
def create_subject(user: User, site: Site, *, code: str, **characteristics: Any) -> Subject:
    try:
        subject = Subject.objects.create(site=site, code=code, **characteristics)
    except IntegrityError:
        raise InputError(f"The site already has a subject coded {code!r}. Choose another code.") from None
    audit.record(user, "created", subject, study_id=site.study_id)
    return subject
