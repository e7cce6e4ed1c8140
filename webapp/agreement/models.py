from django.db import models

from webapp.scoring.models import Round
from webapp.web.models import Entity


class Result(Entity):
    """A round's statistics, kept for as long as what they were computed from stays the same."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="results")
    fingerprint = models.CharField(max_length=64)
    query = models.CharField(max_length=250, default="")
    """The options."""
    data = models.TextField(blank=True)
    """JSON, as text because PostgreSQL would reorder its keys. Empty while it is being computed."""
    error = models.TextField(blank=True)
