"""What a round's page and API say about its scorers."""

from dataclasses import asdict
from typing import Any

from django.db.models import QuerySet

from webapp.accounts.models import User
from webapp.scoring import access
from webapp.scoring.models import Round, Scorer
from webapp.scoring.quality import quality_of, with_progress
from webapp.studies.access import roles_in
from webapp.studies.models import Role


def is_blind(user: User, scored: Round) -> bool:
    return not access.unblinded_rounds(user).filter(id=scored.id).exists()


def own_parts(user: User, **only: Any) -> list[tuple[Scorer, bool]]:
    """The person's queue, newest first, each part with whether they may begin. `only` narrows it, as in a query."""
    parts = with_progress(access.parts_of(user).filter(**only)).order_by("-round__created_at")
    return [(part, access.is_qualified(part)) for part in parts]


def scorer_rows(user: User, scored: Round) -> list[dict[str, Any]]:
    """Only a coordinator learns who is who. Someone still scoring gets no figures, which would reveal hidden epochs."""
    coordinates, blind = Role.COORDINATOR in roles_in(user, scored.study), is_blind(user, scored)
    scorers: QuerySet[Any] = with_progress(scored.scorers.select_related("user")).order_by("number")
    return [
        {
            "id": scorer.id,
            "alias": scorer.alias,
            "email": scorer.user.email if coordinates else None,
            "active": scorer.active,
            "assigned": scorer.assigned,
            "finished": scorer.finished,
            "quality": None if blind else asdict(quality_of(scorer)),
        }
        for scorer in scorers
    ]
