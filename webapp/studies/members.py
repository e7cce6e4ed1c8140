"""Gives and ends roles, directly or by an invitation link."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from analysis.errors import InputError
from webapp.accounts.models import User
from webapp.accounts.services import account_for, digest_of, drop_credentials
from webapp.audit import services as audit
from webapp.studies.models import Membership, Role, Site, Study

INVITATION_DAYS = 7


@dataclass(frozen=True)
class Added:
    membership: Membership
    invitation_secret: str | None


def _lock(study: Study) -> None:
    Study.objects.select_for_update().get(id=study.id)


@transaction.atomic
def add_member(user: User, study: Study, *, email: str, role: str, site: Site | None = None) -> Added:
    """Adding a role that is still an invitation replaces its link with a new one.

    A link opens one study only. Otherwise its sender could use it to claim the address, and so receive whatever
    another study later gave to that address.
    """
    if (role == Role.SITE) != (site is not None):
        raise InputError("The site role needs a site, and the other roles take none.")
    if site and site.study_id != study.id:
        raise InputError("That site belongs to another study.")
    _lock(study)
    member = account_for(email)
    membership, _ = Membership.objects.get_or_create(study=study, user=member, role=role, site=site)
    if membership.accepted:
        raise InputError(f"{member.email} already has that role.")
    secret = None
    if member.vouched or study.memberships.filter(user=member, accepted=True).exists():
        membership.accepted = True
    else:
        secret = secrets.token_urlsafe(32)
        membership.invitation_digest = digest_of(secret)
        membership.invitation_expires_at = timezone.now() + timedelta(days=INVITATION_DAYS)
    membership.save()
    audit.record(user, "access", membership, study_id=study.id, detail=f"gave {member.email} the role {role}")
    return Added(membership, secret)


@transaction.atomic
def remove_member(user: User, membership: Membership) -> None:
    _lock(membership.study)
    others = membership.study.memberships.filter(role=Role.COORDINATOR, accepted=True).exclude(id=membership.id)
    if not others.exists():
        raise InputError("A study needs a coordinator. Add another before removing this one.")
    detail = f"took the role {membership.role} from {membership.user.email}"
    audit.record(user, "access", membership, study_id=membership.study_id, detail=detail)
    membership.delete()


def open_invitation(secret: str) -> Membership:
    waiting = Membership.objects.filter(accepted=False, invitation_expires_at__gt=timezone.now())
    return get_object_or_404(waiting.select_related("user", "study"), invitation_digest=digest_of(secret))


@transaction.atomic
def accept_invitation(secret: str, *, password: str | None) -> User:
    """Accepts all of the person's roles in that study. `password` is for an account that has none yet."""
    member = User.objects.select_for_update().get(id=open_invitation(secret).user_id)
    membership = open_invitation(secret)  # Again, under the lock: the link works once.
    if password is not None:
        if member.has_usable_password():
            raise InputError("This account already has a password. Sign in, then open the link again.")
        member.set_password(password)
        member.save()
    membership.study.memberships.filter(user=member).update(accepted=True, invitation_digest="")
    audit.record(member, "access", membership, study_id=membership.study_id, detail="accepted the invitation")
    return member


@transaction.atomic
def vouch_for(email: str, *, admin: bool, password: str, replace_password: bool = False) -> tuple[User, bool]:
    """The operator's way to make an account. Returns it, and whether `password` was set.

    An account that was made from a link is trusted only once the operator has replaced its password. One that
    signs in through its institution has none, and is given none unasked.
    """
    user = account_for(email)
    can_sign_in = user.has_usable_password() or SocialAccount.objects.filter(user=user).exists()
    sets_password = replace_password or not can_sign_in
    if sets_password:
        user.set_password(password)
        user.vouched = True
        drop_credentials(user)
        for membership in user.memberships.all():
            role = "" if membership.accepted else f", and accepted the role {membership.role}"
            detail = f"the operator set the password of {user.email}{role}"
            audit.record(None, "access", membership, study_id=membership.study_id, detail=detail)
        user.memberships.update(accepted=True, invitation_digest="")
    user.is_admin |= admin
    user.save()
    return user, sets_password
