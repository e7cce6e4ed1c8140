"""The kinds of job. Each app registers its own in its `jobs` module."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from webapp.jobs.models import Job

LONG_QUEUE = "analysis"
SHORT_QUEUE = "short"
"""For work that someone is waiting for, so that it never stands behind a queue of analyses."""


class LeaseLost(Exception):
    """Another worker has taken the job over."""


@dataclass(frozen=True)
class Claim:
    job: Job

    def held(self) -> QuerySet[Job]:
        """The job's row, for as long as this claim is the current one."""
        return Job.objects.filter(id=self.job.id, attempts=self.job.attempts, status=Job.Status.RUNNING)

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """The transaction that stores the results and ends the job, which only one attempt can ever commit."""
        with transaction.atomic():
            if not self.held().update(status=Job.Status.DONE, lease_until=None, error=""):
                raise LeaseLost
            yield

    def finish(self) -> None:
        """Ends a job that has nothing to store."""
        with self.finishing():
            pass


@dataclass(frozen=True)
class Kind:
    name: str
    queue: str
    run: Callable[[Claim], None]
    """Does the work, and writes its results inside `claim.finishing()`."""
    failed: Callable[[Job, str], None]
    """Tells the target that the job has failed for good, and why."""
    retried: Callable[[Job], None] = lambda job: None
    """Tells the target that the job is to be tried again."""


KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> None:
    KINDS[kind.name] = kind
