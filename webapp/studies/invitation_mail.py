"""The invitation's link, and the message that carries it where there is a mail server."""

import logging
from smtplib import SMTPException

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest
from django.urls import reverse

from webapp.studies.members import INVITATION_DAYS
from webapp.studies.models import Membership

logger = logging.getLogger(__name__)


def send_invitation(request: HttpRequest, membership: Membership, secret: str) -> str:
    """Returns the link, which the coordinator can pass on by hand whether or not the mail went."""
    path = reverse("invitation", args=[secret])
    link = settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
    body = (
        f"You are invited to the study {membership.study.name}, in the role of {membership.role}.\n\n"
        f"This link works once, for {INVITATION_DAYS} days:\n{link}\n"
    )
    try:
        send_mail("Your invitation to Eupnea", body, None, [membership.user.email])
    except (SMTPException, OSError):
        logger.warning("The invitation for membership %s could not be mailed.", membership.id)
    return link
