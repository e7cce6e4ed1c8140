from django.db import models

from webapp.files.models import StoredFile
from webapp.jobs.work import Work
from webapp.studies.models import Study


class Archive(Work):
    """A study keeps only its newest finished one."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="archives")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
