"""Starts validations and calibrations, and puts a study model to use."""

import json
from typing import Any

from django.db import transaction
from django.db.models import Q

from analysis.errors import InputError
from analysis.methods.registry import METHODS, method_named
from webapp.accounts.models import User
from webapp.agreement.services import labels_fingerprint
from webapp.audit import services as audit
from webapp.jobs.services import enqueue
from webapp.recordings.models import Recording
from webapp.results.services import reanalyse
from webapp.results.study_models import use_model
from webapp.scoring.models import Epoch, Round
from webapp.scoring.timeline import Timeline
from webapp.studies.models import Study, Subject
from webapp.validation.cases import check_reference
from webapp.validation.models import Calibration, Validation

VALIDATION_JOB = "validation.validate"
CALIBRATION_JOB = "validation.calibrate"
NEEDS_LABELS = {name: method.calibration.needs_labels for name, method in METHODS.items() if method.calibration}
"""For each method that can be calibrated."""


def start_validation(user: User, scored: Round, *, reference: str, alpha: float) -> Validation:
    check_reference(Timeline(scored), reference)
    with transaction.atomic():
        validation = scored.validations.create(reference=reference, alpha=alpha)
        audit.record(user, "created", validation, study_id=scored.study_id)
        enqueue(VALIDATION_JOB, validation.id)
    return validation


def is_outdated(validation: Validation) -> bool:
    return validation.status == Validation.Status.READY and validation.fingerprint != labels_fingerprint(
        validation.round
    )


def start_calibration(
    user: User, study: Study, *, methods: list[str], scored: Round | None, reference: str
) -> Calibration:
    if labelled := [name for name in methods if NEEDS_LABELS[name]]:
        if scored is None or scored.study_id != study.id:
            raise InputError(f"Calibrating {labelled[0]} needs labels. Name a round of this study.")
        check_reference(Timeline(scored), reference)
    with transaction.atomic():
        calibration = study.calibrations.create(
            methods=list(dict.fromkeys(methods)), round=scored if labelled else None, reference=reference
        )
        audit.record(user, "created", calibration, study_id=study.id)
        enqueue(CALIBRATION_JOB, calibration.id)
    return calibration


@transaction.atomic
def choose_model(user: User, study: Study, *, method: str, version: int | None) -> int:
    """With no version, the method's defaults. Returns how many recordings are analysed again."""
    stored = study.method_models.filter(method=method_named(method).id, version=version or 0).first()
    if version is not None and stored is None:
        raise InputError(f"The study has no version {version} of {method}.")
    use_model(study, method, stored)
    recordings = Recording.objects.filter(subject__site__study=study, status=Recording.Status.READY, deleted_at=None)
    for recording in recordings:
        reanalyse(recording)
    audit.record(user, "changed", study, study_id=study.id, detail=f"{method} uses model {version or 'defaults'}")
    return len(recordings)


def forget(recordings: list[Recording], **_: Any) -> None:
    """Validations name subjects, so they go when a recording is erased."""
    Validation.objects.filter(round__in=Epoch.objects.filter(recording__in=recordings).values("round")).delete()


def forget_subject(instance: Subject, **_: Any) -> None:
    """Subjects who share a file get one name, "A = B", even in a round that has no recording of B's."""
    name = json.dumps(f"{instance.code}, {instance.site.name}")[1:-1]
    named = Q(data__contains=f'"{name} = ') | Q(data__contains=f" = {name} = ") | Q(data__contains=f' = {name}"')
    Validation.objects.filter(named, round__study=instance.site.study_id).delete()
