"""Practice with feedback, and a test with a pass mark."""

import random
import secrets
from collections import Counter
from dataclasses import asdict
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db import transaction

from analysis.agreement.kappa import Kappa
from analysis.errors import InputError
from analysis.simulation.recordings import Simulation, simulate
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.recordings.models import Recording
from webapp.scoring.access import recordings_being_scored
from webapp.scoring.annotations import Submission, save_sheet
from webapp.scoring.models import Attempt, Epoch, Exercise, Revision, Round, Training
from webapp.scoring.references import agreed_epochs, paired_kappa, reference_round_of
from webapp.scoring.schemes import scheme_named
from webapp.studies.models import Study
from webapp.web.errors import Conflict

_PRACTICE_EPOCHS = 10
_EPOCH_MS = 30_000
_SIMULATED_EPOCHS = 120


@lru_cache(maxsize=4)
def simulation_of(seed: int) -> Simulation:
    return simulate(duration_s=(_SIMULATED_EPOCHS + 2) * _EPOCH_MS / 1000, seed=seed)


@transaction.atomic
def create_training(
    user: User,
    study: Study,
    *,
    name: str,
    scheme: str,
    test_epochs: int,
    pass_mark: float,
    reference_round: UUID | None = None,
) -> Training:
    chosen = scheme_named(study, scheme)
    source = reference_round_of(study, reference_round, chosen) if reference_round else None
    if source and (held := len(agreed_epochs(source))) < 2 * test_epochs:
        raise InputError(f"{source.name} has {held} agreed epochs; practice and test together need {2 * test_epochs}.")
    if not source and len(set(chosen.mapping_from_patterns().values()) - {None}) < 2:
        raise InputError("Simulated epochs need a scheme with labels for two patterns or more. Use a reference round.")
    training = Training.objects.create(
        study=study,
        name=name,
        scheme_definition=asdict(chosen),
        reference_round=source,
        test_epochs=test_epochs,
        pass_mark=pass_mark,
    )
    audit.record(user, "created", training, study_id=study.id)
    return training


def _simulated(attempt: Attempt, count: int) -> list[Exercise]:
    """The epochs with the most patterns in them, since one pattern alone tests little."""
    truth = simulation_of(attempt.seed).truth.relabelled(attempt.training.label_scheme.mapping_from_patterns())
    onsets = range(_EPOCH_MS, (_SIMULATED_EPOCHS + 1) * _EPOCH_MS, _EPOCH_MS)
    windows = {onset: truth.window(onset, onset + _EPOCH_MS).shifted(-onset) for onset in onsets}
    chosen = sorted(windows, key=lambda onset: -min(len(windows[onset].seconds_by_label()), 2))[:count]
    return [
        Exercise(onset_ms=onset, duration_ms=_EPOCH_MS, reference=[list(row) for row in windows[onset]])
        for onset in chosen
    ]


def _half_of(source: Round, kind: str) -> list[tuple[Epoch, list[list[Any]]]]:
    """An epoch stays in the half where it was first used, however the agreed ones change as the round goes on."""
    agreed = agreed_epochs(source)
    used = Exercise.objects.filter(epoch__round=source).order_by("-created_at")
    kinds: dict[UUID | None, str] = dict(used.values_list("epoch", "attempt__kind"))
    sizes = Counter(kinds[epoch.id] for epoch, _ in agreed if epoch.id in kinds)
    for epoch, _ in agreed:
        if epoch.id not in kinds:
            kinds[epoch.id] = min(Attempt.Kind.values, key=sizes.__getitem__)
            sizes[kinds[epoch.id]] += 1
    return [(epoch, rows) for epoch, rows in agreed if kinds[epoch.id] == kind]


def _from_reference(attempt: Attempt, count: int) -> list[Exercise]:
    """Practice and the test draw on separate halves, so that feedback never gives away the test."""
    source = attempt.training.reference_round
    half = _half_of(source, attempt.kind) if source else []
    if len(half) < (count if attempt.kind == Attempt.Kind.TEST else 1):
        raise Conflict("The training's reference round no longer has enough agreed epochs. Tell a coordinator.")
    if attempt.kind == Attempt.Kind.PRACTICE:
        blind = set(recordings_being_scored(attempt.user).values_list("recording", flat=True))
        half = [(epoch, rows) for epoch, rows in half if epoch.recording_id not in blind]
    if not half:
        raise Conflict("The reference epochs lie in recordings that you have yet to score, so they cannot be shown.")
    chosen = random.Random(attempt.seed).sample(half, min(count, len(half)))
    return [Exercise(epoch=epoch, duration_ms=epoch.duration_ms, reference=rows) for epoch, rows in chosen]


@transaction.atomic
def start_attempt(user: User, training: Training, *, kind: str) -> Attempt:
    """An unfinished one is taken up again."""
    if unfinished := training.attempts.filter(user=user, kind=kind, finished=False).first():
        return unfinished
    attempt = Attempt.objects.create(training=training, user=user, kind=kind, seed=secrets.randbelow(2**31))
    count = training.test_epochs if kind == Attempt.Kind.TEST else _PRACTICE_EPOCHS
    exercises = (_from_reference if training.reference_round_id else _simulated)(attempt, count)
    for position, exercise in enumerate(exercises):
        exercise.attempt, exercise.position = attempt, position
    Exercise.objects.bulk_create(exercises)
    return attempt


def marks_of(exercises: list[Exercise], training: Training) -> Kappa:
    pairs = [(exercise.reference, exercise.segments) for exercise in exercises]
    epoch_ms = max(exercise.duration_ms for exercise in exercises)
    return paired_kappa(pairs, scheme=training.label_scheme, epoch_ms=epoch_ms, first_is_reference=True)


@transaction.atomic
def save_exercise(exercise: Exercise, submission: Submission) -> Revision:
    """Finishing the last epoch marks the attempt. A marked test cannot be changed."""
    attempt = Attempt.objects.select_for_update().get(id=exercise.attempt_id)
    training, is_test = attempt.training, attempt.kind == Attempt.Kind.TEST

    def on_save() -> None:
        if attempt.finished and is_test:
            raise Conflict("This test has been marked. Start another to try again.")
        exercises = list(attempt.exercises.all())
        if all(one.done for one in exercises):
            attempt.finished, attempt.kappa = True, marks_of(exercises, training).fleiss_kappa
            attempt.passed = is_test and attempt.kappa is not None and attempt.kappa >= training.pass_mark
            attempt.save()

    return save_sheet(
        attempt.user,
        exercise,
        submission,
        scheme=training.label_scheme,
        duration_ms=exercise.duration_ms,
        on_save=on_save,
    )


def check_feedback_allowed(exercise: Exercise) -> None:
    if exercise.attempt.kind == Attempt.Kind.TEST or not exercise.done:
        raise Conflict("Feedback comes in practice, once the epoch is done.")
    if (
        exercise.epoch
        and recordings_being_scored(exercise.attempt.user).filter(recording=exercise.epoch.recording_id).exists()
    ):
        raise Conflict("You have yet to score this recording in a round, so its reference cannot be shown.")


def forget(recordings: list[Recording], **_: object) -> None:
    """An unfinished attempt is taken up again, so one that loses epochs to an erasure must make way for a new one."""
    Attempt.objects.filter(finished=False, exercises__epoch__recording__in=recordings).delete()
