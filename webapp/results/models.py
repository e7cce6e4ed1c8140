from functools import cached_property

from django.db import models

from analysis.formats.annotations.packed import unpack
from analysis.tracks import Track
from webapp.recordings.models import Recording
from webapp.web.models import Entity


class Summary(models.Model):
    """What the latest analysis found of the recording as a whole."""

    recording = models.OneToOneField(Recording, models.CASCADE, primary_key=True, related_name="summary")
    usable_s = models.FloatField()
    median_rate_bpm = models.FloatField(null=True)
    warnings = models.JSONField(default=list)


class Run(Entity):
    """One method's result. Its track never changes: a rerun makes a new row."""

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="runs")
    method = models.CharField(max_length=40)
    current = models.BooleanField(default=True)
    """The method's newest run on the recording's present working copy."""
    profile = models.CharField(max_length=20)
    parameters = models.JSONField()
    model = models.JSONField(default=dict)
    software_version = models.CharField(max_length=40)
    input_sha256 = models.CharField(max_length=64)
    """Of the working copy that was analysed."""
    packed_track = models.BinaryField()
    seconds_by_label = models.JSONField()

    class Meta:
        ordering = ["-created_at", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["recording", "method"], condition=models.Q(current=True), name="one_current_run"
            )
        ]

    @cached_property
    def track(self) -> Track:
        return unpack(self.packed_track)
