"""Who may see which rounds and labels."""

from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from webapp.accounts.models import User
from webapp.scoring.models import Assignment, Attempt, Epoch, Exercise, Round, Scorer, Training
from webapp.studies.access import COORDINATORS, STUDY_READERS, Roles, studies_for
from webapp.studies.models import Role
from webapp.web.errors import Conflict
from webapp.web.prepared import Prepared

SCORERS: Roles = (Role.SCORER,)


def rounds_for(user: User, roles: Roles = STUDY_READERS) -> QuerySet[Round]:
    return Round.objects.filter(study__in=studies_for(user, roles)).select_related("study")


def get_round(user: User, round_id: UUID, roles: Roles = STUDY_READERS) -> Round:
    return get_object_or_404(rounds_for(user, roles), id=round_id)


def get_scorer(user: User, scorer_id: UUID) -> Scorer:
    return get_object_or_404(Scorer.objects.filter(round__in=rounds_for(user, COORDINATORS)), id=scorer_id)


def parts_of(user: User) -> QuerySet[Scorer]:
    own = Scorer.objects.filter(user=user, active=True, round__study__in=studies_for(user, SCORERS))
    return own.select_related("round__study")


def get_part(user: User, round_id: UUID) -> Scorer:
    return get_object_or_404(parts_of(user), round=round_id)


def is_qualified(part: Scorer) -> bool:
    required = part.round.training_id
    return required is None or Attempt.objects.filter(training=required, user=part.user_id, passed=True).exists()


@Prepared
def _own_assignment(user_id: UUID, assignment_id: UUID) -> QuerySet[Assignment]:
    own = Assignment.objects.filter(id=assignment_id, scorer__in=parts_of(User(id=user_id))).order_by()
    return own.select_related("scorer__round", "epoch__recording__working_copy")


def get_assignment(user: User, assignment_id: UUID) -> Assignment:
    if (assignment := _own_assignment.first(user.id, assignment_id)) is None:
        raise Http404
    assignment.scorer.user = user
    if not is_qualified(assignment.scorer):
        raise Conflict("This round requires a training test. Pass it first.")
    return assignment


def recordings_being_scored(user: User) -> QuerySet[Any, Any]:
    """The ids of the recordings in open rounds where the person has unfinished work.

    It does not depend on their present roles: a coordinator could otherwise drop their own scorer role, look, and
    take it up again.
    """
    waiting = Assignment.objects.filter(
        scorer=OuterRef("id"), done=False, withdrawn=False, epoch__recording__deleted_at=None
    )
    unfinished = Scorer.objects.filter(Exists(waiting), user=user, round__closed=False)
    return Epoch.objects.filter(round__in=unfinished.values("round")).values("recording")


def unblinded_rounds(user: User, roles: Roles = STUDY_READERS) -> QuerySet[Round]:
    """The rounds whose labels the person may see: those on no recording that they are still scoring."""
    blinded = Epoch.objects.filter(recording__in=recordings_being_scored(user)).values("round")
    return rounds_for(user, roles).exclude(id__in=blinded)


def get_unblinded_round(user: User, round_id: UUID, roles: Roles = STUDY_READERS) -> Round:
    """For showing others' labels. If the person also scores in the round, their later saves are no longer blind."""
    found = get_object_or_404(unblinded_rounds(user, roles), id=round_id)
    if (own := found.scorers.filter(user=user, unblinded_at=None)).exists():
        own.update(unblinded_at=timezone.now())
    return found


def get_sampled_epoch(user: User, epoch_id: UUID, roles: Roles = STUDY_READERS) -> Epoch:
    epoch = get_object_or_404(Epoch.objects.filter(kind=Epoch.Kind.SAMPLE, recording__deleted_at=None), id=epoch_id)
    epoch.round = get_unblinded_round(user, epoch.round_id, roles)
    return epoch


def trainings_for(user: User, roles: Roles = (Role.COORDINATOR, Role.SCORER)) -> QuerySet[Training]:
    return Training.objects.filter(study__in=studies_for(user, roles)).select_related("study")


def get_training(user: User, training_id: UUID, roles: Roles) -> Training:
    return get_object_or_404(trainings_for(user, roles), id=training_id)


def attempts_of(user: User) -> QuerySet[Attempt]:
    return Attempt.objects.filter(user=user, training__in=trainings_for(user, SCORERS)).select_related(
        "training__study"
    )


def get_attempt(user: User, attempt_id: UUID) -> Attempt:
    return get_object_or_404(attempts_of(user), id=attempt_id)


def get_exercise(user: User, exercise_id: UUID) -> Exercise:
    return get_object_or_404(Exercise.objects.filter(attempt__in=attempts_of(user)), id=exercise_id)
