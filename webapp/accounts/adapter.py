"""Eupnea's choices within django-allauth."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.http import HttpRequest

logger = logging.getLogger(__name__)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """A failure is only logged: an error page would tell anyone that the address has an account."""
        try:
            super().send_mail(template_prefix, email, context)
        except OSError:
            logger.exception("A message could not be mailed. Check the EUPNEA_EMAIL settings.")
