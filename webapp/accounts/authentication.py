"""Who is calling."""

from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, NotAuthenticated
from rest_framework.request import Request

from webapp.accounts.models import ApiToken, User
from webapp.accounts.services import digest_of


def caller(request: HttpRequest | Request) -> User:
    if not isinstance(request.user, User):
        raise NotAuthenticated
    return request.user


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        valid = ApiToken.objects.filter(expires_at__gt=timezone.now(), user__is_active=True).select_related("user")
        token = valid.filter(digest=digest_of(secret.strip())).first()
        if token is None:
            raise AuthenticationFailed("The token is unknown, expired or revoked. Make a new one.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerAuthentication
    name = "bearer"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
