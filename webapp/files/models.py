from django.db import models

from webapp.web.models import Entity

FORMAT_VERSION = 1


class StoredFile(Entity):
    """A file in the storage. It is written once and never changed."""

    name = models.CharField(max_length=200, unique=True)
    size = models.BigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)


class Leftover(models.Model):
    """A file to delete when it is due, unless a `StoredFile` names it then."""

    name = models.CharField(max_length=200)
    due_at = models.DateTimeField(db_index=True)


class Hold(models.Model):
    """While there is one, no file is deleted."""

    until = models.DateTimeField()
