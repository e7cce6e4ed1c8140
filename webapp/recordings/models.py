from django.db import models

from webapp.accounts.models import User
from webapp.files.models import StoredFile
from webapp.studies.models import Study, Subject
from webapp.web.models import Entity


class Recording(Entity):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        NEEDS_CHANNELS = "needs-channels"
        READY = "ready"
        FAILED = "failed"

    subject = models.ForeignKey(Subject, models.CASCADE, related_name="recordings")
    number = models.PositiveIntegerField()
    """Tells a subject's recordings apart where the file's name may not be shown."""
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    file_name = models.CharField(max_length=255)
    original = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    sha256 = models.CharField(max_length=64)

    status = models.CharField(max_length=20, choices=Status, default=Status.QUEUED)
    progress = models.FloatField(default=0)
    error = models.TextField(blank=True)
    """May quote the file, so only the site and the coordinators see it."""
    warnings = models.JSONField(default=list)

    file_channels = models.JSONField(default=list)
    """Every channel in the file, as `{"name", "rate_hz"}`."""
    channels = models.JSONField(default=dict)
    """Each role's channel, by its number from 1."""
    rate_hz = models.FloatField(null=True)
    """Given by hand, for a file that does not say."""

    duration_s = models.FloatField(null=True)
    working_roles = models.JSONField(default=list)
    working_copy = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    scales = models.JSONField(default=dict)
    """For each role, the size of its usual excursion, which keeps plots on one scale from epoch to epoch."""

    class Meta:
        ordering = ["-created_at", "id"]
        constraints = [models.UniqueConstraint(fields=["subject", "number"], name="one_recording_a_number")]

    @property
    def study(self) -> Study:
        return self.subject.site.study

    @property
    def title(self) -> str:
        return f"{self.subject.code} #{self.number}"

    @property
    def is_busy(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)
