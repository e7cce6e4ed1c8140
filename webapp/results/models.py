from functools import cached_property

from django.db import models

from analysis.formats.annotations.packed import unpack
from analysis.tracks import Track
from webapp.recordings.models import Recording
from webapp.studies.models import Study
from webapp.web.models import Entity


class Summary(models.Model):
    """What the latest analysis found of the recording as a whole."""

    recording = models.OneToOneField(Recording, models.CASCADE, primary_key=True, related_name="summary")
    usable_s = models.FloatField()
    median_rate_bpm = models.FloatField(null=True)
    warnings = models.JSONField(default=list)


class StudyModel(Entity):
    """A method's thresholds or clusters as fitted for one study. Only `in_use` ever changes."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="method_models")
    method = models.CharField(max_length=40)
    version = models.PositiveIntegerField()
    """From 1, for each study and method."""
    model = models.JSONField()
    in_use = models.BooleanField(default=False)
    recording_ids = models.JSONField(default=list)
    """Those that it was fitted on, as strings."""
    source = models.JSONField(default=dict)
    """Where its labels came from, and whatever else its maker wants remembered."""

    class Meta:
        ordering = ["method", "-version"]
        constraints = [
            models.UniqueConstraint(fields=["study", "method", "version"], name="one_model_a_version"),
            models.UniqueConstraint(
                fields=["study", "method"], condition=models.Q(in_use=True), name="one_model_in_use"
            ),
        ]


class Run(Entity):
    """One method's result. Its track never changes: a rerun makes a new row."""

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="runs")
    method = models.CharField(max_length=40)
    current = models.BooleanField(default=True)
    """The method's run in the latest analysis. Only these enter agreement, reports and events."""
    rerun = models.BooleanField(default=False)
    """Someone asked for it with parameters of their own. It stands beside the current run."""
    study_model = models.ForeignKey(StudyModel, models.RESTRICT, null=True, related_name="runs")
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
