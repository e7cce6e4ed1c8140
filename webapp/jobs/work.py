"""Background work that a person asked for and watches."""

from collections.abc import Callable

from django.db import models

from webapp.jobs.models import Job
from webapp.web.models import Entity


class Work(Entity):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        READY = "ready"
        FAILED = "failed"

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    progress = models.FloatField(default=0)
    error = models.TextField(blank=True)

    class Meta:
        abstract = True
        ordering = ["-created_at", "id"]

    @property
    def is_busy(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)


def report(work: Work, share: float) -> None:
    unfinished = type(work)._default_manager.filter(id=work.id).exclude(status=Work.Status.READY)
    unfinished.update(status=Work.Status.RUNNING, progress=share, error="")


def finish(work: Work, **results: object) -> bool:
    """False if the row has been deleted meanwhile."""
    return bool(type(work)._default_manager.filter(id=work.id).update(status=Work.Status.READY, progress=1, **results))


def failure_of(model: type[Work]) -> Callable[[Job, str], None]:
    def failed(job: Job, message: str) -> None:
        model._default_manager.filter(id=job.target_id).update(status=Work.Status.FAILED, error=message)

    return failed
