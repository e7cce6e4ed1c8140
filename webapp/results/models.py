from functools import cached_property

from django.db import models

from analysis.events.event import KINDS
from analysis.events.evidence import Evidence
from analysis.formats.annotations.packed import unpack
from analysis.series import Series
from analysis.tracks import Track
from webapp.recordings.models import Recording
from webapp.results.packed_series import unpack_series
from webapp.studies.models import Study
from webapp.web.models import Entity

COUNT_COLUMNS = {kind: kind.replace("-", "_") for kind in KINDS}
"""Of `Summary`, by kind of event."""


class Summary(models.Model):
    """What the latest analysis found of the recording as a whole."""

    recording = models.OneToOneField(Recording, models.CASCADE, primary_key=True, related_name="summary")
    usable_s = models.FloatField()
    median_rate_bpm = models.FloatField(null=True)
    warnings = models.JSONField(default=list)

    rule_set = models.CharField(max_length=80, default="")
    rules = models.JSONField(default=dict)
    """The name and the values of the rule set that gave the events."""
    central_apnea = models.PositiveIntegerField(default=0)
    obstructive_apnea = models.PositiveIntegerField(default=0)
    mixed_apnea = models.PositiveIntegerField(default=0)
    post_sigh_apnea = models.PositiveIntegerField(default=0)
    periodic_breathing = models.PositiveIntegerField(default=0)
    desaturation = models.PositiveIntegerField(default=0)
    bradycardia = models.PositiveIntegerField(default=0)
    """Counts of the recording's `Event` rows, so that one query can sum them with `usable_s`."""

    @property
    def counts(self) -> dict[str, int]:
        return {kind: getattr(self, column) for kind, column in COUNT_COLUMNS.items()}


class Traces(models.Model):
    """What the latest analysis keeps of the signals, so that events and rates need not read them again."""

    recording = models.OneToOneField(Recording, models.CASCADE, primary_key=True, related_name="traces")
    belt_units = models.JSONField()
    breath_s = models.FloatField()
    packed_usable = models.BinaryField()
    packed_rates = models.BinaryField()
    packed_spo2 = models.BinaryField(null=True)
    packed_pulse = models.BinaryField(null=True)

    @cached_property
    def rates(self) -> Series:
        """Breaths a minute in each 30 s."""
        return unpack_series(self.packed_rates)

    @cached_property
    def evidence(self) -> Evidence:
        spo2, pulse = (unpack_series(packed) if packed else None for packed in (self.packed_spo2, self.packed_pulse))
        return Evidence(unpack(self.packed_usable), self.breath_s, spo2, pulse)


class StudyRules(Entity):
    """A rule set for events that a study has made or chosen. Without one in use, the profile's applies."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="rule_sets")
    name = models.CharField(max_length=80)
    values = models.JSONField()
    in_use = models.BooleanField(default=False)

    class Meta:
        ordering = ["name"]
        verbose_name = "rule set"
        constraints = [
            models.UniqueConstraint(fields=["study", "name"], name="one_rule_set_a_name"),
            models.UniqueConstraint(fields=["study"], condition=models.Q(in_use=True), name="one_rule_set_in_use"),
        ]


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
    warnings = models.JSONField(default=list)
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


class Detail(models.Model):
    """A run's further output: a track, such as a detector's own decisions, or a series, such as the confidence."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="details")
    name = models.CharField(max_length=40)
    is_track = models.BooleanField()
    packed = models.BinaryField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="one_detail_a_name")]


class Event(models.Model):
    """Found in the default run under the study's rule set. A new analysis or rule set replaces a recording's rows."""

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="events")
    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=30)
    onset_ms = models.BigIntegerField()
    duration_ms = models.BigIntegerField()
    rule = models.CharField(max_length=200)
    spo2_nadir = models.FloatField(null=True)
    lowest_pulse_bpm = models.FloatField(null=True)

    class Meta:
        ordering = ["onset_ms", "id"]
