"""Adds and deletes recordings, and tells how far their import has come."""

from typing import IO

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from analysis.formats.limits import OverLimit
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.files.models import StoredFile
from webapp.jobs.services import enqueue
from webapp.recordings import originals
from webapp.recordings.models import Recording
from webapp.studies.access import roles_in
from webapp.studies.models import Role, Subject
from webapp.web.errors import Conflict

IMPORT_JOB = "recordings.import"


def check_size(size: int) -> None:
    if size > settings.MAX_UPLOAD_BYTES:
        raise OverLimit(f"The file is larger than the limit of {settings.MAX_UPLOAD_BYTES:,} bytes. Split it.")


def printable_name(file_name: str) -> str:
    return "".join(filter(str.isprintable, file_name))[-255:] or "recording"


@transaction.atomic
def queue_recording(user: User, subject: Subject, *, file_name: str, original: StoredFile | None) -> Recording:
    """Without an `original`, the import makes one of the parts of the recording's upload."""
    Subject.objects.select_for_update().get(id=subject.id)
    if original:
        original.save()
    recording = Recording.objects.create(
        subject=subject,
        number=(subject.recordings.aggregate(last=Max("number"))["last"] or 0) + 1,
        uploaded_by=user,
        file_name=printable_name(file_name),
        original=original,
        sha256=original.sha256 if original else "",
    )
    audit.record(user, "uploaded", recording, study_id=subject.site.study_id)
    enqueue(IMPORT_JOB, recording.id)
    return recording


def add_recording(user: User, subject: Subject, content: IO[bytes], *, file_name: str, size: int) -> Recording:
    check_size(size)
    return queue_recording(user, subject, file_name=file_name, original=originals.store(content))


def report_progress(recording: Recording, share: float) -> None:
    busy = Recording.objects.filter(id=recording.id, status__in=[Recording.Status.QUEUED, Recording.Status.RUNNING])
    busy.update(status=Recording.Status.RUNNING, progress=share)


@transaction.atomic
def delete_recording(user: User, recording: Recording) -> None:
    """Hides it from everyone, until it is restored or erased."""
    if recording.epochs.exists() and Role.COORDINATOR not in roles_in(user, recording.study):
        raise Conflict("A round uses this recording, and deleting it changes the results. Ask a coordinator.")
    Recording.objects.filter(id=recording.id).update(deleted_at=timezone.now())
    audit.record(user, "deleted", recording, study_id=recording.study.id)
