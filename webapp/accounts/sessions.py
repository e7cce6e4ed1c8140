"""Finds a browser's sign-in and its account, as Django does, but with prepared queries: every request needs both."""

from uuid import UUID

from allauth.account.auth_backends import AuthenticationBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from webapp.accounts.models import User
from webapp.web.prepared import Prepared


@Prepared
def _session(key: UUID) -> QuerySet[Session]:
    return Session.objects.filter(session_key=key.hex)


@Prepared
def _active_user(user_id: UUID) -> QuerySet[User]:
    return User.objects.filter(id=user_id, is_active=True)


class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> Session | None:
        found = _session.first(self.session_key or "")
        if found and found.expire_date > timezone.now():
            return found
        self._session_key = None
        return None


class Backend(AuthenticationBackend):  # type: ignore[misc]
    def get_user(self, user_id: UUID) -> User | None:
        return _active_user.first(user_id)
