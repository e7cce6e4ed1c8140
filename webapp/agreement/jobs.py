"""Computes a result that someone has asked for."""

import json

from webapp.agreement import services
from webapp.agreement.computing import compute
from webapp.agreement.models import Result
from webapp.agreement.options import Options
from webapp.jobs.kinds import SHORT_QUEUE, Claim, Kind, register
from webapp.jobs.models import Job
from webapp.recordings.hooks import about_to_erase


def _compute(claim: Claim) -> None:
    wanted = Result.objects.filter(id=claim.job.target_id)
    if (result := wanted.first()) is None:
        return claim.finish()
    before = services.fingerprint_of(result.round)
    data = json.dumps(compute(result.round, Options(**claim.job.arguments)), allow_nan=False)
    # Figures from labels that changed while they were read belong to no one state.
    fingerprint = before if services.fingerprint_of(result.round) == before else ""
    with claim.finishing():
        wanted.update(data=data, error="", fingerprint=fingerprint)


def _failed(job: Job, message: str) -> None:
    Result.objects.filter(id=job.target_id).update(error=message)


def _retried(job: Job) -> None:
    Result.objects.filter(id=job.target_id).update(error="")


register(Kind(services.AGREEMENT_JOB, SHORT_QUEUE, _compute, _failed, _retried))
about_to_erase.connect(services.forget)
