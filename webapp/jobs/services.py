"""Queues, claims, runs and recovers jobs."""

import logging
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from kombu.exceptions import OperationalError
from redis import RedisError

from analysis.errors import InputError
from webapp.jobs import broker
from webapp.jobs.kinds import KINDS, Claim, LeaseLost
from webapp.jobs.models import Job
from webapp.web.outages import is_outage

LEASE = timedelta(seconds=20)
RESEND_AFTER = timedelta(seconds=10)
MAX_ATTEMPTS = 3
MAX_EXCUSED = 1000

logger = logging.getLogger(__name__)


def _send(job: Job) -> None:
    try:
        broker.publish(str(job.id), KINDS[job.kind].queue)
    except (OperationalError, RedisError, OSError):
        logger.warning("The broker is away; job %s will be sent later.", job.id)
    else:
        Job.objects.filter(id=job.id).update(sent_at=timezone.now())


def enqueue(kind: str, target_id: UUID, **arguments: Any) -> Job:
    job = Job.objects.create(kind=kind, target_id=target_id, arguments=arguments)
    transaction.on_commit(lambda: _send(job), robust=True)
    return job


def claim(job_id: UUID | str) -> Claim | None:
    """None if the job is not waiting, as when it is delivered a second time."""
    with transaction.atomic():
        waiting = Job.objects.filter(id=job_id, status=Job.Status.QUEUED)
        if not waiting.update(
            status=Job.Status.RUNNING, attempts=F("attempts") + 1, lease_until=timezone.now() + LEASE
        ):
            return None
        return Claim(Job.objects.get(id=job_id))


def renew(held: Claim) -> None:
    held.held().update(lease_until=timezone.now() + LEASE)


@transaction.atomic
def _fail(held: Claim, message: str) -> None:
    if held.held().update(status=Job.Status.FAILED, error=message, lease_until=None):
        KINDS[held.job.kind].failed(held.job, message)


def _referral(job: Job) -> str:
    return f" Ask the portal's operator to look at job {job.id}."


def servers_fault(job: Job) -> str | None:
    """Why a job failed, unless that was its input: such a message may quote a file."""
    return job.error.removesuffix(_referral(job)) if job.error.endswith(_referral(job)) else None


def _wait_out(held: Claim) -> None:
    """The job counts as sent, so that it is tried again only after `RESEND_AFTER`."""
    if held.job.excused >= MAX_EXCUSED:
        return _fail(held, f"The server's disk stayed full, or its storage away.{_referral(held.job)}")
    held.held().update(status=Job.Status.QUEUED, excused=F("excused") + 1, lease_until=None, sent_at=timezone.now())


def _retry_or_fail(held: Claim, cause: str) -> None:
    if held.job.attempts - held.job.excused >= MAX_ATTEMPTS:
        _fail(held, f"{cause} in each of {MAX_ATTEMPTS} attempts.{_referral(held.job)}")
    else:
        held.held().update(status=Job.Status.QUEUED, lease_until=None, sent_at=None)


def run(job_id: UUID | str, *, keep_alive: Callable[[Claim], AbstractContextManager[object]] = nullcontext) -> None:
    if (held := claim(job_id)) is None:
        return
    try:
        with keep_alive(held):
            KINDS[held.job.kind].run(held)
    except LeaseLost:
        logger.warning("Job %s was taken over by another worker.", job_id)
    except InputError as error:
        _fail(held, str(error))
    except Exception as error:
        logger.exception("Job %s raised an error.", job_id)
        if is_outage(error):
            _wait_out(held)
        else:
            _retry_or_fail(held, f"The worker met an error ({type(error).__name__})")
    else:
        logger.info("Job %s (%s) is done.", job_id, held.job.kind)


def recover() -> None:
    """Requeues the jobs of workers that died, and sends those that the broker never got or has lost."""
    now = timezone.now()
    for job in Job.objects.filter(status=Job.Status.RUNNING, lease_until__lt=now):
        _retry_or_fail(Claim(job), "The worker stopped, perhaps for want of memory,")
    try:
        empty = {kind.queue for kind in KINDS.values() if not broker.client().llen(kind.queue)}
    except RedisError:
        return
    # While a queue is not empty the job may still be in it, and sending it again would only lengthen the queue.
    lost = Q(sent_at__lt=now - RESEND_AFTER, kind__in=[kind.name for kind in KINDS.values() if kind.queue in empty])
    for job in Job.objects.filter(Q(sent_at=None) | lost, status=Job.Status.QUEUED).order_by("created_at"):
        _send(job)
