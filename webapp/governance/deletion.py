"""Restores a deleted recording, and erases recordings and subjects for good."""

from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.db import connection, router, transaction
from django.db.models import Model, QuerySet
from django.db.models.deletion import Collector
from django.shortcuts import get_object_or_404
from django.utils import timezone

from analysis.errors import InputError
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.files import services as files
from webapp.files.models import StoredFile
from webapp.jobs.models import Job
from webapp.recordings.hooks import about_to_erase
from webapp.recordings.models import Recording
from webapp.studies.access import UPLOADERS, sites_for
from webapp.studies.models import Subject
from webapp.web.errors import Conflict


def deleted_recordings(user: User) -> QuerySet[Recording]:
    rows = Recording.objects.filter(subject__site__in=sites_for(user, UPLOADERS), deleted_at__isnull=False)
    return rows.select_related("subject__site__study")


def get_deleted_recording(user: User, recording_id: UUID) -> Recording:
    return get_object_or_404(deleted_recordings(user), id=recording_id)


@transaction.atomic
def restore_recording(user: User, recording: Recording) -> None:
    if not Recording.objects.filter(id=recording.id).update(deleted_at=None):
        raise Conflict("The recording has just been erased.")
    audit.record(user, "restored", recording, study_id=recording.study.id)


def _files_of(collector: Collector) -> set[UUID]:
    groups = [*collector.data.items(), *((rows.model, rows) for rows in collector.fast_deletes)]
    return {
        getattr(row, field.attname)
        for model, rows in groups
        for field in model._meta.concrete_fields
        if field.related_model is StoredFile
        for row in rows
    } - {None}


def _empty_the_journal() -> None:
    """SQLite zeroes what it deletes, but its write-ahead log still holds the old pages."""
    if connection.vendor == "sqlite":
        connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")


def _erase(target: Model, recordings: list[Recording]) -> None:
    about_to_erase.send(Recording, recordings=recordings)
    Job.objects.filter(target_id__in=[recording.id for recording in recordings]).delete()
    collector = Collector(router.db_for_write(Recording))
    collector.collect([target])
    held = _files_of(collector)
    collector.delete()
    for file_id in held:
        files.discard(StoredFile.objects.get(id=file_id))
    transaction.on_commit(_empty_the_journal, robust=True)


@transaction.atomic
def erase_subject(user: User, subject: Subject, *, code: str) -> None:
    """For withdrawn consent. `code` must repeat the subject's, since nothing can undo this."""
    if code != subject.code:
        raise InputError("Erasing cannot be undone. Repeat the subject's code to confirm it.")
    Subject.objects.select_for_update().get(id=subject.id)
    audit.record(user, "erased", subject, study_id=subject.site.study_id, detail="consent withdrawn")
    _erase(subject, list(subject.recordings.select_for_update()))


def purge_deleted() -> None:
    due = Recording.objects.filter(deleted_at__lt=timezone.now() - timedelta(days=settings.DELETED_DAYS))
    for recording_id in due.values_list("id", flat=True):
        with transaction.atomic():
            if recording := due.select_for_update().filter(id=recording_id).first():
                audit.record(
                    None, "erased", recording, study_id=recording.study.id, detail="the time to restore it ran out"
                )
                _erase(recording, [recording])
