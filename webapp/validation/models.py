from django.db import models

from webapp.jobs.work import Work
from webapp.scoring.models import Round
from webapp.studies.models import Study


class Validation(Work):
    round = models.ForeignKey(Round, models.CASCADE, related_name="validations")
    reference = models.CharField(max_length=120)
    """A kind of consensus, or one expert's name."""
    alpha = models.FloatField()
    fingerprint = models.CharField(max_length=64, blank=True)
    """Of the round's labels when they were read."""
    data = models.TextField(blank=True)
    """JSON, as text because PostgreSQL would reorder its keys."""


class Calibration(Work):
    study = models.ForeignKey(Study, models.CASCADE, related_name="calibrations")
    methods = models.JSONField()
    round = models.ForeignKey(Round, models.CASCADE, null=True, related_name="+")
    """Whose labels serve the methods that need some."""
    reference = models.CharField(max_length=120, blank=True)
    outcomes = models.JSONField(default=dict)
    """By method: `{"version"}` of the new study model, or `{"error"}`."""
