"""Deletes the files that no row refers to: discarded ones, and those whose writer died before it saved the row."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.core.files.storage import default_storage
from django.utils import timezone

from webapp.files.models import Hold, Leftover, StoredFile

_LONGEST_BACKUP = timedelta(hours=24)


def sweep() -> None:
    """It deletes only names that this database wrote, so pointing it at the wrong storage loses nothing."""
    now = timezone.now()
    due = list(Leftover.objects.filter(due_at__lte=now)[:500])
    if not due or Hold.objects.filter(until__gt=now).exists():
        return
    for leftover in due:
        if not StoredFile.objects.filter(name=leftover.name).exists():
            default_storage.delete(leftover.name)
        leftover.delete()


@contextmanager
def holding() -> Iterator[None]:
    """Puts off all deletion, so that a backup finds every file that its copy of the database names."""
    hold = Hold.objects.create(until=timezone.now() + _LONGEST_BACKUP)
    try:
        yield
    finally:
        hold.delete()
