"""Opens, closes and staffs rounds."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import connection, transaction

from analysis.errors import InputError
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.audit.models import Entry
from webapp.recordings.access import recordings_for
from webapp.recordings.models import Recording
from webapp.scoring import sampling
from webapp.scoring.dealing import deal
from webapp.scoring.models import Epoch, Round, Scorer
from webapp.scoring.references import agreed_epochs, reference_round_of
from webapp.scoring.schemes import scheme_named
from webapp.studies.models import Role, Study
from webapp.web.errors import Conflict

CLOSED = "The round is closed. A coordinator can reopen it."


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


def _repeats(sample: list[Epoch], count: int, epoch_ms: int) -> list[Epoch]:
    """A recording's short last epoch would be known again by its length."""
    whole = [epoch for epoch in sample if epoch.duration_ms == epoch_ms]
    if count > len(whole):
        raise InputError(f"The round has {len(whole)} epochs of full length, too few for {count} repeats.")
    return [Epoch(kind=Epoch.Kind.REPEAT, repeat_of=one, **one.stretch) for one in random.sample(whole, count)]


def _references(opened: Round, source_id: UUID, count: int) -> list[Epoch]:
    source = reference_round_of(opened.study, source_id, opened.label_scheme)
    agreed = [(epoch, rows) for epoch, rows in agreed_epochs(source) if epoch.duration_ms == opened.epoch_ms]
    if count > len(agreed):
        raise InputError(f"{source.name} has {len(agreed)} agreed epochs of {opened.epoch_ms // 1000} s, not {count}.")
    return [
        Epoch(kind=Epoch.Kind.REFERENCE, reference=rows, **epoch.stretch)
        for epoch, rows in random.sample(agreed, count)
    ]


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
    order: str = Round.Order.SHUFFLED,
    scorers_per_epoch: int | None = None,
    repeats: int = 0,
    reference_round: UUID | None = None,
    reference_epochs: int = 0,
    training: UUID | None = None,
) -> Round:
    people = list(dict.fromkeys(_scoring_member(study, email) for email in scorers))
    if scorers_per_epoch and scorers_per_epoch > len(people):
        raise InputError(f"Each epoch cannot have {scorers_per_epoch} scorers when the round has {len(people)}.")
    if order == Round.Order.SEQUENCE and (repeats or reference_epochs):
        raise InputError("Hidden epochs would stand out in a sequence. Shuffle the order, or leave them out.")
    if bool(reference_round) != bool(reference_epochs):
        raise InputError("Hidden reference epochs need both a round to take them from, and their number.")
    if training and not study.trainings.filter(id=training).exists():
        raise InputError(f"The study has no training {training}.")
    drawn, how = sampling.draw(_ready_recordings(user, study, recordings), epoch_ms=epoch_s * 1000, sample=sample)
    opened = Round.objects.create(
        study=study,
        name=name,
        scheme_definition=asdict(scheme_named(study, scheme)),
        epoch_ms=epoch_s * 1000,
        sample=how,
        order=order,
        scorers_per_epoch=scorers_per_epoch,
        training_id=training,
    )
    epochs = [Epoch(**candidate._asdict()) for candidate in drawn]
    epochs += _repeats(epochs, repeats, opened.epoch_ms) + (
        _references(opened, reference_round, reference_epochs) if reference_round else []
    )
    for position, epoch in enumerate(epochs):
        epoch.round, epoch.position = opened, position
    Epoch.objects.bulk_create(epochs, batch_size=2000)
    Scorer.objects.bulk_create(Scorer(round=opened, user=person, number=i) for i, person in enumerate(people, 1))
    deal(opened)
    audit.record(user, "created", opened, study_id=study.id)
    return opened


def hold_round(round_id: UUID) -> bool:
    """Whether the round is closed. Until the transaction ends it cannot be closed or dealt, but others can hold it.

    Django has no shared row lock. SQLite needs none, since it runs one transaction at a time.
    """
    if connection.vendor == "sqlite":
        return Round.objects.values_list("closed", flat=True).get(id=round_id)
    return Round.objects.raw("SELECT id, closed FROM scoring_round WHERE id = %s FOR SHARE", [round_id])[0].closed


def lock_open_round(round_id: UUID) -> None:
    if Round.objects.select_for_update(no_key=True).values_list("closed", flat=True).get(id=round_id):
        raise Conflict(CLOSED)


@transaction.atomic
def set_closed(user: User, scored: Round, *, closed: bool) -> None:
    scored.closed = closed
    scored.save(update_fields=["closed"])
    audit.record(user, "changed", scored, study_id=scored.study_id, detail="closed" if closed else "reopened")


def _first_look(person: User, scored: Round) -> datetime | None:
    """When someone who does not score in the round first saw its labels, by the audit log."""
    looks = Entry.objects.filter(
        study_id=scored.study_id, actor=person.email, action__in=("viewed", "exported"), target_id=scored.id
    )
    return looks.order_by("at").values_list("at", flat=True).first()


@transaction.atomic
def add_scorer(user: User, scored: Round, *, email: str) -> Scorer:
    """One who had left takes up their earlier work again."""
    lock_open_round(scored.id)
    person = _scoring_member(scored.study, email)
    new = {"number": scored.scorers.count() + 1, "unblinded_at": _first_look(person, scored)}
    scorer, _ = scored.scorers.update_or_create(user=person, defaults={"active": True}, create_defaults=new)
    deal(scored)
    audit.record(user, "access", scored, study_id=scored.study_id, detail=f"added the scorer {person.email}")
    return scorer


@transaction.atomic
def remove_scorer(user: User, scorer: Scorer) -> None:
    """Their finished epochs still count."""
    lock_open_round(scorer.round_id)
    scorer.active = False
    scorer.save(update_fields=["active"])
    deal(scorer.round)
    audit.record(
        user, "access", scorer.round, study_id=scorer.round.study_id, detail=f"removed the scorer {scorer.user.email}"
    )


def refuse_if_scored(recording: Recording, **_: Any) -> None:
    if recording.epochs.exists():
        raise Conflict("A round uses this recording, so its signals must stay as the scorers saw them. Upload it anew.")


def refuse_if_frozen(recording: Recording, **_: Any) -> None:
    if recording.epochs.filter(kind=Epoch.Kind.SAMPLE, round__closed=True).exists():
        raise Conflict(
            "Imported labels count in a closed round on this recording, whose results must stay as they are. "
            "A coordinator can reopen it."
        )
