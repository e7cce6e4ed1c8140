"""Writes the audit log."""

from typing import Literal
from uuid import UUID

from webapp.accounts.models import User
from webapp.audit.models import Entry
from webapp.web.models import Entity

Action = Literal[
    "viewed", "created", "changed", "uploaded", "scored", "exported", "deleted", "restored", "erased", "access"
]


def record(user: User, action: Action, target: Entity, *, study_id: UUID, detail: str = "") -> None:
    """Call it inside the transaction that does the thing."""
    kind = str(target._meta.verbose_name)
    Entry.objects.create(
        study_id=study_id, actor=user.email, action=action, target_kind=kind, target_id=target.id, detail=detail
    )
