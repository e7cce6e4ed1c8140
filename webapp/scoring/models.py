from functools import cached_property

from django.db import models

from analysis.schemes import Scheme
from webapp.accounts.models import User
from webapp.recordings.models import Recording
from webapp.studies.models import Study
from webapp.web.models import Entity


class WithScheme(Entity):
    """Keeps its own copy of a scheme, so that its labels never change their meaning."""

    name = models.CharField(max_length=200)
    scheme_definition = models.JSONField()

    class Meta:
        abstract = True

    @cached_property
    def label_scheme(self) -> Scheme:
        return Scheme.from_json(self.scheme_definition)


class Sheet(Entity):
    """The labels of one epoch. It holds a copy of its newest revision."""

    revision = models.PositiveIntegerField(default=0)
    segments = models.JSONField(default=list)
    """`[onset_ms, duration_ms, label]` from the epoch's start; then `{"comment", "attributes"}` if there are any."""
    done = models.BooleanField(default=False)
    flagged = models.BooleanField(default=False)
    active_ms = models.BigIntegerField(default=0)

    class Meta:
        abstract = True


class Revision(Sheet):
    """A sheet as it was after one save. Revisions are only ever added."""

    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        abstract = True
        ordering = ["revision"]
        constraints = [models.UniqueConstraint(fields=["sheet", "revision"], name="one_%(class)s_a_number")]


class StudyScheme(WithScheme):
    study = models.ForeignKey(Study, models.CASCADE, related_name="schemes")

    class Meta:
        ordering = ["created_at", "id"]


class Training(WithScheme):
    study = models.ForeignKey(Study, models.CASCADE, related_name="trainings")
    reference_round = models.ForeignKey("Round", models.RESTRICT, null=True, related_name="+")
    """Whose agreed epochs are used. Without one, the epochs are simulated."""
    test_epochs = models.PositiveSmallIntegerField()
    pass_mark = models.FloatField()

    class Meta:
        ordering = ["created_at", "id"]


class Round(WithScheme):
    class Order(models.TextChoices):
        SHUFFLED = "shuffled"
        SEQUENCE = "sequence"

    study = models.ForeignKey(Study, models.CASCADE, related_name="rounds")
    epoch_ms = models.PositiveIntegerField()
    sample = models.JSONField()
    """How the epochs were drawn."""
    order = models.CharField(max_length=10, choices=Order, default=Order.SHUFFLED)
    scorers_per_epoch = models.PositiveSmallIntegerField(null=True)
    """Null when everyone scores everything."""
    training = models.ForeignKey(Training, models.RESTRICT, null=True, related_name="+")
    """Whose test a scorer must have passed."""
    closed = models.BooleanField(default=False)

    class Meta:
        ordering = ["-created_at", "id"]


class Epoch(Entity):
    class Kind(models.TextChoices):
        SAMPLE = "sample"
        REPEAT = "repeat"
        REFERENCE = "reference"

    round = models.ForeignKey(Round, models.CASCADE, related_name="epochs")
    recording = models.ForeignKey(Recording, models.CASCADE, related_name="epochs")
    onset_ms = models.BigIntegerField()
    duration_ms = models.PositiveIntegerField()
    position = models.PositiveIntegerField()
    """In the order of recordings and of time; the hidden epochs follow."""
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.SAMPLE)
    """Only the sample counts in agreement. The others measure the scorers, who are never told which they are."""
    repeat_of = models.ForeignKey("self", models.CASCADE, null=True, related_name="+")
    reference = models.JSONField(default=list)

    class Meta:
        ordering = ["position"]

    @property
    def stretch(self) -> dict[str, object]:
        """The fields that make another epoch show the same signals."""
        return {"recording_id": self.recording_id, "onset_ms": self.onset_ms, "duration_ms": self.duration_ms}


class Scorer(Entity):
    """One person's part in one round."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="scorers")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()
    active = models.BooleanField(default=True)
    unblinded_at = models.DateTimeField(null=True)
    """When, in another role, they first saw the other scorers' labels."""

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["round", "user"], name="one_part_a_person")]

    @property
    def alias(self) -> str:
        return f"{'Simulated scorer' if self.round.study.simulated else 'Scorer'} {self.number}"


class Assignment(Sheet):
    scorer = models.ForeignKey(Scorer, models.CASCADE, related_name="assignments")
    epoch = models.ForeignKey(Epoch, models.CASCADE, related_name="assignments")
    position = models.PositiveIntegerField()
    withdrawn = models.BooleanField(default=False)
    """No longer asked for. The row stays, so that a draft that is still on its way can be saved."""

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["scorer", "epoch"], name="one_assignment_an_epoch")]
        indexes = [models.Index(fields=["scorer", "done", "withdrawn"])]


class Annotation(Revision):
    sheet = models.ForeignKey(Assignment, models.CASCADE, related_name="annotations")


class Decision(Sheet):
    """An epoch's adjudicated labels, which leave the scorers' own untouched."""

    epoch = models.OneToOneField(Epoch, models.CASCADE, related_name="decision")


class DecisionRevision(Revision):
    sheet = models.ForeignKey(Decision, models.CASCADE, related_name="annotations")


class Attempt(Entity):
    """One sitting of practice, or of the test."""

    class Kind(models.TextChoices):
        PRACTICE = "practice"
        TEST = "test"

    training = models.ForeignKey(Training, models.CASCADE, related_name="attempts")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    seed = models.BigIntegerField()
    finished = models.BooleanField(default=False)
    kappa = models.FloatField(null=True)
    passed = models.BooleanField(default=False)

    class Meta:
        ordering = ["created_at", "id"]


class Exercise(Sheet):
    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="exercises")
    position = models.PositiveIntegerField()
    epoch = models.ForeignKey(Epoch, models.CASCADE, null=True, related_name="+")
    """Null for an epoch of the attempt's simulated recording, which begins at `onset_ms`."""
    onset_ms = models.BigIntegerField(default=0)
    duration_ms = models.PositiveIntegerField()
    reference = models.JSONField()

    class Meta:
        ordering = ["position"]


class ExerciseRevision(Revision):
    sheet = models.ForeignKey(Exercise, models.CASCADE, related_name="annotations")
