from django.db import models

from webapp.web.models import Entity

FORMAT_VERSION = 1


class StoredFile(Entity):
    """A file in the storage. It is written once and never changed."""

    name = models.CharField(max_length=200, unique=True)
    size = models.BigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
