"""Signing in through an institution's OpenID Connect provider. It opens only accounts that exist or are invited."""

from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import render
from django.utils import timezone

from webapp.accounts.models import User
from webapp.accounts.services import drop_credentials
from webapp.audit import services as audit


def _refuse(request: HttpRequest, reason: str) -> NoReturn:
    raise ImmediateHttpResponse(
        render(request, "socialaccount/authentication_error.html", {"reason": reason}, status=403)
    )


def _prove_address(user: User) -> None:
    """An account made from a link may be the work of whoever held the link, so what they set up is dropped."""
    if not user.vouched:
        user.set_unusable_password()
        user.vouched = True
        user.save()
        drop_credentials(user)
    for membership in user.memberships.filter(accepted=False, invitation_expires_at__gt=timezone.now()):
        membership.accepted, membership.invitation_digest = True, ""
        membership.save()
        audit.record(user, "access", membership, study_id=membership.study_id, detail="accepted the invitation")


class InstitutionAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        if sociallogin.is_existing:
            return
        addresses = [found.email.lower() for found in sociallogin.email_addresses if found.verified]
        if not addresses:
            _refuse(request, "Your institution did not confirm your email address. Tell the portal's operator.")
        user = User.objects.filter(email__in=addresses).first()
        current = user and (
            user.memberships.filter(accepted=True) | user.memberships.filter(invitation_expires_at__gt=timezone.now())
        )
        if user is None or not (user.vouched or current):
            _refuse(request, f"{addresses[0]} has no account here. Ask your study's coordinator for an invitation.")
        with transaction.atomic():
            _prove_address(user)
            sociallogin.connect(request, user)
