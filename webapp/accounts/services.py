"""Makes accounts and tokens."""

import hashlib
import secrets
from datetime import datetime, timedelta

from allauth.mfa.models import Authenticator
from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db.models import QuerySet
from django.utils import timezone

from analysis.errors import InputError
from webapp.accounts.models import ApiToken, User

TOKEN_DAYS = 90


def digest_of(secret: str) -> str:
    """Secrets are random and long, so a fast hash is enough to keep them out of the database."""
    return hashlib.sha256(secret.encode()).hexdigest()


def new_password() -> str:
    return "-".join("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(5)) for _ in range(4))


def account_for(email: str) -> User:
    """The address's account; a new one has no password, and so no way to sign in."""
    try:
        validate_email(email.strip())
    except ValidationError:
        raise InputError(f"{email!r} is not an email address. Give one such as name@example.org.") from None
    return User.objects.get_or_create(email=email.strip().lower(), defaults={"password": make_password(None)})[0]


def issue_token(
    user: User, *, name: str, days: int = TOKEN_DAYS, until: datetime | None = None
) -> tuple[ApiToken, str]:
    """The row, and the secret, which cannot be shown again."""
    secret = f"eup_{secrets.token_urlsafe(32)}"
    expires_at = timezone.now() + timedelta(days=days)
    expires_at = min(expires_at, until or expires_at)
    return ApiToken.objects.create(user=user, name=name, digest=digest_of(secret), expires_at=expires_at), secret


def totp_of(user: User) -> QuerySet[Authenticator]:
    found: QuerySet[Authenticator] = Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP)
    return found


def revoke_tokens(user: User, **_: object) -> None:
    """After a reset, since whoever knew the old password, or held the invitation link, may have made some."""
    user.tokens.all().delete()


def drop_credentials(user: User) -> None:
    """Its tokens and its authenticator. Changing its password ends its sign-ins."""
    revoke_tokens(user)
    Authenticator.objects.filter(user=user).delete()
