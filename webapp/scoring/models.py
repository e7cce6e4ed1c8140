from django.db import models

from analysis.schemes import SCHEMES, Scheme
from webapp.accounts.models import User
from webapp.recordings.models import Recording
from webapp.studies.models import Study
from webapp.web.models import Entity


class Round(Entity):
    study = models.ForeignKey(Study, models.CASCADE, related_name="rounds")
    name = models.CharField(max_length=200)
    scheme = models.CharField(max_length=40)
    epoch_ms = models.PositiveIntegerField()
    sample = models.JSONField()
    """How the epochs were drawn."""

    class Meta:
        ordering = ["-created_at", "id"]

    @property
    def label_scheme(self) -> Scheme:
        return SCHEMES[self.scheme]


class Epoch(Entity):
    round = models.ForeignKey(Round, models.CASCADE, related_name="epochs")
    recording = models.ForeignKey(Recording, models.CASCADE, related_name="epochs")
    onset_ms = models.BigIntegerField()
    duration_ms = models.PositiveIntegerField()
    position = models.PositiveIntegerField()
    """In the order of recordings and of time."""

    class Meta:
        ordering = ["position"]


class Scorer(Entity):
    """One person's part in one round."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="scorers")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["round", "user"], name="one_part_a_person")]

    @property
    def alias(self) -> str:
        return f"{'Simulated scorer' if self.round.study.simulated else 'Scorer'} {self.number}"


class Assignment(Entity):
    """One scorer and one epoch, with a copy of the newest annotation."""

    scorer = models.ForeignKey(Scorer, models.CASCADE, related_name="assignments")
    epoch = models.ForeignKey(Epoch, models.CASCADE, related_name="assignments")
    position = models.PositiveIntegerField()
    revision = models.PositiveIntegerField(default=0)
    segments = models.JSONField(default=list)
    """`[onset_ms, duration_ms, label]`, from the epoch's start."""
    done = models.BooleanField(default=False)

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["scorer", "epoch"], name="one_assignment_an_epoch")]


class Annotation(Entity):
    """One revision of an assignment's labels. Revisions are only ever added."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="annotations")
    revision = models.PositiveIntegerField()
    segments = models.JSONField()
    done = models.BooleanField()

    class Meta:
        ordering = ["revision"]
        constraints = [models.UniqueConstraint(fields=["assignment", "revision"], name="one_annotation_a_revision")]
