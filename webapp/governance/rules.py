"""A study's rule on signing in."""

from django.db import transaction

from webapp.accounts.models import User
from webapp.accounts.services import totp_of
from webapp.audit import services as audit
from webapp.studies.models import Study
from webapp.web.errors import Conflict


@transaction.atomic
def require_totp(user: User, study: Study, *, required: bool) -> None:
    if required and not totp_of(user).exists():
        raise Conflict("Set up your own authenticator app first, on your account's page, or you would be locked out.")
    Study.objects.filter(id=study.id).update(requires_totp=required)
    detail = f"{'requires' if required else 'no longer requires'} an authenticator app"
    audit.record(user, "access", study, study_id=study.id, detail=detail)
