"""Writes the audit log."""

from datetime import timedelta
from typing import Literal
from uuid import UUID

from django.core.cache import cache
from django.utils import timezone

from webapp.accounts.models import User
from webapp.audit.models import Entry
from webapp.web.models import Entity

_ONE_VIEW = timedelta(minutes=5)

Action = Literal[
    "viewed", "created", "changed", "uploaded", "scored", "exported", "deleted", "restored", "erased", "access"
]


def record(user: User | None, action: Action, target: Entity, *, study_id: UUID, detail: str = "") -> None:
    """Call it inside the transaction that does the thing. No user means the portal itself."""
    kind = str(target._meta.verbose_name)
    Entry.objects.create(
        study_id=study_id,
        actor=user.email if user else "",
        action=action,
        target_kind=kind,
        target_id=target.id,
        detail=detail,
    )


def record_view(user: User, target: Entity, *, study_id: UUID, detail: str = "") -> None:
    """One entry stands for a few minutes of looking, since a page asks for many windows of one thing.

    The cache spares each of a scorer's epochs a search through the study's thousands of recent entries.
    """
    if cache.get(key := f"viewed:{user.id}:{target.id}:{detail.replace(' ', '-')}"):
        return
    now, same = timezone.now(), {"actor": user.email, "action": "viewed", "target_id": target.id, "detail": detail}
    at = (
        Entry.objects.filter(study_id=study_id, at__gt=now - _ONE_VIEW, **same)
        .values_list("at", flat=True)
        .order_by("at")
        .last()
    )
    if at is None:
        record(user, "viewed", target, study_id=study_id, detail=detail)
    cache.set(key, True, ((at or now) + _ONE_VIEW - now).total_seconds())
