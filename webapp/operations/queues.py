"""The state of the queues. An admin sees jobs of every study, so nothing here names a subject or quotes a file."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Count, Exists, Min, OuterRef, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from webapp.accounts.models import User
from webapp.jobs.health import has_worker
from webapp.jobs.kinds import KINDS, LONG_QUEUE, SHORT_QUEUE
from webapp.jobs.models import Job
from webapp.jobs.services import enqueue, servers_fault

_MOST_FAILURES = 200


def _failures(user: User) -> QuerySet[Job]:
    """Those that no later job on the same object has overtaken."""
    if not user.is_admin:
        raise Http404
    later = Job.objects.filter(target_id=OuterRef("target_id"), created_at__gt=OuterRef("created_at"))
    return Job.objects.filter(~Exists(later), status=Job.Status.FAILED).order_by("-created_at")


def _queue(name: str) -> dict[str, Any]:
    waiting, running = Q(status=Job.Status.QUEUED), Q(status=Job.Status.RUNNING)
    jobs = Job.objects.filter(waiting | running, kind__in=[kind.name for kind in KINDS.values() if kind.queue == name])
    found = jobs.aggregate(
        waiting=Count("id", filter=waiting),
        running=Count("id", filter=running),
        oldest=Min("created_at", filter=waiting),
    )
    oldest = found.pop("oldest")
    return {
        "name": name,
        **found,
        "age_s": oldest and (timezone.now() - oldest).total_seconds(),
        "has_worker": has_worker(name),
    }


def overview(user: User) -> dict[str, Any]:
    failed = [
        {
            "id": job.id,
            "kind": job.kind,
            "created_at": job.created_at,
            "attempts": job.attempts,
            "cause": servers_fault(job) or "Bad input. Whoever sent it sees the message.",
        }
        for job in _failures(user)[:_MOST_FAILURES]
    ]
    return {"queues": [_queue(name) for name in (LONG_QUEUE, SHORT_QUEUE)], "failed": failed}


@transaction.atomic
def retry(user: User, job_id: UUID) -> Job:
    Job.objects.select_for_update().filter(id=job_id).first()
    job = get_object_or_404(_failures(user), id=job_id)
    KINDS[job.kind].retried(job)
    return enqueue(job.kind, job.target_id, **job.arguments)
