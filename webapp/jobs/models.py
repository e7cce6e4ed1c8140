from django.db import models

from webapp.web.models import Entity


class Job(Entity):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=60)
    target_id = models.UUIDField(db_index=True)
    """The object that the job works on."""
    arguments = models.JSONField(default=dict)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    """Also the number of the lease: a worker may write only while this is the value that it claimed."""
    excused = models.PositiveSmallIntegerField(default=0)
    """The attempts that an outage ended, which do not count against the job."""
    lease_until = models.DateTimeField(null=True)
    sent_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
