from django.db import models


class Entry(models.Model):
    """Holds ids and never a subject's code or a file's name, so that an erased subject leaves nothing here."""

    at = models.DateTimeField(auto_now_add=True)
    study_id = models.UUIDField()
    actor = models.EmailField()
    action = models.CharField(max_length=20)
    target_kind = models.CharField(max_length=40)
    target_id = models.UUIDField()
    detail = models.CharField(max_length=400, blank=True)

    class Meta:
        indexes = [models.Index(fields=["study_id", "at"])]
