"""Who may see which rounds and labels."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from webapp.accounts.models import User
from webapp.scoring.models import Assignment, Epoch, Round, Scorer
from webapp.studies.access import STUDY_READERS, Roles, studies_for
from webapp.studies.models import Role


def rounds_for(user: User, roles: Roles = STUDY_READERS) -> QuerySet[Round]:
    return Round.objects.filter(study__in=studies_for(user, roles)).select_related("study")


def get_round(user: User, round_id: UUID, roles: Roles = STUDY_READERS) -> Round:
    return get_object_or_404(rounds_for(user, roles), id=round_id)


def parts_of(user: User) -> QuerySet[Scorer]:
    return Scorer.objects.filter(user=user, round__study__in=studies_for(user, [Role.SCORER])).select_related(
        "round__study"
    )


def get_part(user: User, round_id: UUID) -> Scorer:
    return get_object_or_404(parts_of(user), round=round_id)


def get_assignment(user: User, assignment_id: UUID) -> Assignment:
    own = Assignment.objects.filter(scorer__in=parts_of(user))
    return get_object_or_404(own.select_related("scorer__round", "epoch__recording__working_copy"), id=assignment_id)


def recordings_being_scored(user: User) -> QuerySet[Any, Any]:
    """The ids of the recordings in rounds where the person has unfinished work.

    It does not depend on their present roles: a coordinator could otherwise drop their own scorer role, look, and
    take it up again.
    """
    unfinished = Assignment.objects.filter(scorer__user=user, done=False).values("scorer__round")
    return Epoch.objects.filter(round__in=unfinished).values("recording")


def unblinded_rounds(user: User, roles: Roles = STUDY_READERS) -> QuerySet[Round]:
    """The rounds whose labels the person may see: those on no recording that they are still scoring."""
    blinded = Epoch.objects.filter(recording__in=recordings_being_scored(user)).values("round")
    return rounds_for(user, roles).exclude(id__in=blinded)


def get_unblinded_round(user: User, round_id: UUID, roles: Roles = STUDY_READERS) -> Round:
    return get_object_or_404(unblinded_rounds(user, roles), id=round_id)
