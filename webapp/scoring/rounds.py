"""Opens rounds."""

import random
from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Count, Q, QuerySet

from analysis.errors import InputError
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.recordings.access import recordings_for
from webapp.recordings.models import Recording
from webapp.scoring import sampling
from webapp.scoring.models import Assignment, Epoch, Round, Scorer
from webapp.studies.models import Role, Study
from webapp.web.errors import Conflict


def _ready_recordings(user: User, study: Study, ids: Sequence[UUID]) -> list[Recording]:
    """In an order that does not depend on the request's, so that a seed always draws the same epochs."""
    rows = recordings_for(user).filter(subject__site__study=study, id__in=ids).select_for_update(of=["self"])
    recordings = list(rows.order_by("created_at", "id"))
    if missing := set(ids) - {recording.id for recording in recordings}:
        raise InputError(f"The study has no recording {min(missing)}.")
    for recording in recordings:
        if recording.status != Recording.Status.READY:
            raise InputError(f"The recording {recording.title} is not ready. Wait for it, or leave it out.")
    return recordings


def _scoring_member(study: Study, email: str) -> User:
    membership = study.memberships.filter(role=Role.SCORER, user__email=email.lower()).first()
    if membership is None:
        raise InputError(f"{email} is not a scorer in this study. Give them that role first.")
    return membership.user


@transaction.atomic
def open_round(
    user: User,
    study: Study,
    *,
    name: str,
    scheme: str,
    recordings: Sequence[UUID],
    scorers: Sequence[str],
    sample: Mapping[str, Any],
    epoch_s: int = 30,
) -> Round:
    people = list(dict.fromkeys(_scoring_member(study, email) for email in scorers))
    drawn, how = sampling.draw(_ready_recordings(user, study, recordings), epoch_ms=epoch_s * 1000, sample=sample)
    opened = Round.objects.create(study=study, name=name, scheme=scheme, epoch_ms=epoch_s * 1000, sample=how)
    epochs = Epoch.objects.bulk_create(
        Epoch(round=opened, position=i, **epoch._asdict()) for i, epoch in enumerate(drawn)
    )
    for number, person in enumerate(people, 1):
        scorer = Scorer.objects.create(round=opened, user=person, number=number)
        order = random.sample(epochs, len(epochs))
        Assignment.objects.bulk_create(
            Assignment(scorer=scorer, epoch=epoch, position=i) for i, epoch in enumerate(order)
        )
    audit.record(user, "created", opened, study_id=study.id)
    return opened


def with_progress(scorers: QuerySet[Scorer]) -> QuerySet[Scorer]:
    """Adds `assigned` and `finished`, in epochs."""
    return scorers.annotate(
        assigned=Count("assignments"), finished=Count("assignments", filter=Q(assignments__done=True))
    )


def refuse_if_scored(recording: Recording, **_: Any) -> None:
    if recording.epochs.exists():
        raise Conflict("A round uses this recording, so its signals must stay as the scorers saw them. Upload it anew.")
