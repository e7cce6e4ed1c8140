"""Validates and calibrates, in a worker."""

import json
from collections.abc import Callable
from functools import partial

from django.db.models.signals import pre_delete

from analysis.errors import InputError
from analysis.methods.registry import METHODS
from analysis.validation.cases import Case
from analysis.validation.fitting import Pool
from analysis.validation.study import validate
from analysis.version import __version__
from webapp.agreement.services import labels_fingerprint
from webapp.jobs import work
from webapp.jobs.kinds import LONG_QUEUE, Claim, Kind, register
from webapp.recordings.hooks import about_to_erase
from webapp.recordings.models import Recording
from webapp.results.study_models import add_model
from webapp.scoring.timeline import Timeline
from webapp.studies.models import Subject
from webapp.validation import services
from webapp.validation.cases import labelled_cases, unlabelled_cases
from webapp.validation.models import Calibration, Validation


def _validate(claim: Claim) -> None:
    if (validation := Validation.objects.filter(id=claim.job.target_id).first()) is None:
        return claim.finish()
    fingerprint = labels_fingerprint(validation.round)
    cases = labelled_cases(Timeline(validation.round), validation.reference)
    data = validate(
        list(cases), list(METHODS.values()), alpha=validation.alpha, progress=partial(work.report, validation)
    )
    with claim.finishing():
        work.finish(
            validation, fingerprint=fingerprint, data=json.dumps(data | {"version": __version__}, allow_nan=False)
        )


def _pools(names: list[str], cases: dict[Case, Recording], progress: Callable[[float], None]) -> list[Pool]:
    pools = [Pool(METHODS[name], case_count=len(cases)) for name in names]
    for number, case in enumerate(cases if pools else ()):
        progress(number / len(cases))
        features = case.load()
        for pool in pools:
            pool.add(case, features)
    return pools


def _calibrate(claim: Claim) -> None:
    calibration = Calibration.objects.get(id=claim.job.target_id)
    study, scored = calibration.study, calibration.round
    labelled = labelled_cases(Timeline(scored), calibration.reference) if scored else {}
    plain, needs = unlabelled_cases(study), services.NEEDS_LABELS
    pools = [
        *_pools(
            [m for m in calibration.methods if needs[m]], labelled, lambda share: work.report(calibration, share / 2)
        ),
        *_pools(
            [m for m in calibration.methods if not needs[m]],
            plain,
            lambda share: work.report(calibration, 0.5 + share / 2),
        ),
    ]
    models, outcomes = {}, dict[str, dict[str, object]]()
    for pool in pools:
        try:
            models[pool] = pool.fit()
        except InputError as error:
            outcomes[pool.method.id] = {"error": str(error)}
    labels = {"round": str(scored.id), "round_name": scored.name, "reference": calibration.reference} if scored else {}
    with claim.finishing():
        for pool, model in models.items():
            name, ids = pool.method.id, [(labelled.get(case) or plain[case]).id for case in pool.cases]
            stored = add_model(study, name, model, recording_ids=ids, source=labels if needs[name] else {})
            outcomes[name] = {"version": stored.version}
        work.finish(calibration, outcomes=outcomes)


register(Kind(services.VALIDATION_JOB, LONG_QUEUE, _validate, work.failure_of(Validation)))
register(Kind(services.CALIBRATION_JOB, LONG_QUEUE, _calibrate, work.failure_of(Calibration)))
about_to_erase.connect(services.forget)
pre_delete.connect(services.forget_subject, Subject)
