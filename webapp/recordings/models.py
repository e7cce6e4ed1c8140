from functools import cached_property

from django.db import models

from analysis.channels import BELTS
from analysis.formats.annotations.packed import unpack
from analysis.tracks import Track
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
    sha256 = models.CharField(max_length=64, db_index=True)
    """Of the upload, once its identifying fields are blank."""
    deleted_at = models.DateTimeField(null=True)
    """While it is set, nobody sees the recording, and it can be restored until it is purged."""

    status = models.CharField(max_length=20, choices=Status, default=Status.QUEUED)
    progress = models.FloatField(default=0)
    error = models.TextField(blank=True)
    """May quote the file, so only the site and the coordinators see it."""
    warnings = models.JSONField(default=list)

    file_format = models.CharField(max_length=60, blank=True)
    clock_s = models.FloatField(null=True)
    """The time of day at which the file starts, for placing labels that have clock times. No date is kept."""
    file_channels = models.JSONField(default=list)
    """Every channel in the file, as `{"name", "rate_hz"}`."""
    channels = models.JSONField(default=dict)
    """Each role's channel, by its number from 1."""
    rate_hz = models.FloatField(null=True)
    """Given by hand, for a file that does not say."""
    flipped = models.JSONField(default=list)
    """The roles whose signals are turned upside down."""
    layout = models.JSONField(default=dict)
    """What was said by hand of how to read the file: `raw` and `decimal_mark`."""
    remembered_at = models.DateTimeField(null=True)
    """When a person chose these channels as the pattern for the site's later files."""
    channels_key = models.CharField(max_length=64, blank=True, db_index=True)
    """The same for all files that list the same channels."""
    previews = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    duration_s = models.FloatField(null=True)
    working_roles = models.JSONField(default=list)
    working_copy = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    scales = models.JSONField(default=dict)
    """For each role, the size of its usual excursion, which keeps plots on one scale from epoch to epoch."""
    quality = models.JSONField(default=dict)
    """`{"channels": {role: {"flat_s", "clipped_s", "missing_s"}}, "reversed_polarity_suspected"}`."""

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
    def poor_belt_s(self) -> float:
        """The flat, clipped and missing time of the belt that has most."""
        channels = self.quality.get("channels", {})
        return float(max((sum(channels[role].values()) for role in BELTS if role in channels), default=0))

    @property
    def is_busy(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)


class Upload(Entity):
    """A resumable upload. Its parts are stored files, so that any web server can take the next one."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    subject = models.ForeignKey(Subject, models.CASCADE, related_name="uploads")
    file_name = models.CharField(max_length=255)
    length = models.BigIntegerField()
    offset = models.BigIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)
    """Of the whole file, if the sender gave it."""
    expires_at = models.DateTimeField()
    recording = models.OneToOneField(Recording, models.CASCADE, null=True, related_name="upload")
    """Set when the last byte has come."""


class UploadPart(Entity):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="parts")
    offset = models.BigIntegerField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["offset"]
        constraints = [models.UniqueConstraint(fields=["upload", "offset"], name="one_part_an_offset")]


class LabelFile(Entity):
    """The labels of an imported annotation file, in its own words. They may hold names, so they stay with the site."""

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="label_files")
    rater = models.CharField(max_length=100)
    format = models.CharField(max_length=60)
    packed_labels = models.BinaryField()
    suggested_offset_s = models.FloatField(null=True)
    """When the file's zero falls in the recording; None if a person has to say."""
    warnings = models.JSONField(default=list)

    class Meta:
        ordering = ["rater", "created_at", "id"]

    @cached_property
    def labels(self) -> Track:
        return unpack(self.packed_labels)


class RaterTrack(Entity):
    """A label file after its mapping step. Its track never changes: a new mapping replaces the row."""

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="rater_tracks")
    rater = models.CharField(max_length=100)
    label_file = models.OneToOneField(LabelFile, models.CASCADE, null=True, related_name="rater_track")
    mapping = models.JSONField(default=dict)
    """From each of the file's labels to a pattern, or to None. The keys may hold names."""
    fill = models.CharField(max_length=20, blank=True)
    """The pattern given to time that the file leaves unlabelled."""
    offset_s = models.FloatField(default=0)
    packed_track = models.BinaryField()

    class Meta:
        ordering = ["rater", "id"]
        constraints = [models.UniqueConstraint(fields=["recording", "rater"], name="one_track_a_rater")]

    @cached_property
    def track(self) -> Track:
        """In the six patterns, without overlaps, on the recording's timeline."""
        return unpack(self.packed_track)
