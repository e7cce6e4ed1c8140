"""Takes uploads, and choices of channel."""

from collections.abc import Mapping
from typing import IO

from django.conf import settings
from django.db import transaction
from django.db.models import Max

from analysis.channels import BELTS, ROLES
from analysis.errors import InputError
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.files import services as files
from webapp.jobs.services import enqueue
from webapp.recordings import hooks
from webapp.recordings.models import Recording
from webapp.studies.models import Subject
from webapp.web.errors import Conflict

IMPORT_JOB = "recordings.import"


def add_recording(user: User, subject: Subject, content: IO[bytes], *, file_name: str, size: int) -> Recording:
    if size > settings.MAX_UPLOAD_BYTES:
        raise InputError(f"The file is larger than the limit of {settings.MAX_UPLOAD_BYTES:,} bytes. Split it.")
    original = files.write(content, folder="originals")
    with transaction.atomic():
        Subject.objects.select_for_update().get(id=subject.id)
        original.save()
        recording = Recording.objects.create(
            subject=subject,
            number=(subject.recordings.aggregate(last=Max("number"))["last"] or 0) + 1,
            uploaded_by=user,
            file_name=file_name[-255:],
            original=original,
            sha256=original.sha256,
        )
        audit.record(user, "uploaded", recording, study_id=subject.site.study_id)
        enqueue(IMPORT_JOB, recording.id)
    return recording


@transaction.atomic
def choose_channels(user: User, recording: Recording, *, channels: Mapping[str, int], rate_hz: float | None) -> None:
    """Imports the recording again with these channels, numbered from 1."""
    if Recording.objects.select_for_update().get(id=recording.id).is_busy:
        raise Conflict("The recording is being processed. Wait until that has ended.")
    for role, number in channels.items():
        if role not in ROLES or not 1 <= number <= len(recording.file_channels):
            raise InputError(
                f"Give roles from {', '.join(ROLES)}, and numbers from 1 to {len(recording.file_channels)}."
            )
        if rate_hz is None and recording.file_channels[number - 1]["rate_hz"] is None:
            raise InputError("The file does not give its sampling rate. Enter it in hertz.")
    if len(set(channels.values())) < len(channels) or not set(channels) & set(BELTS):
        raise InputError("Choose at least one breathing belt, and each channel only once.")
    hooks.about_to_change.send(Recording, recording=recording)
    recording.channels, recording.rate_hz = dict(channels), rate_hz
    recording.status, recording.progress, recording.error = Recording.Status.QUEUED, 0, ""
    recording.save(update_fields=["channels", "rate_hz", "status", "progress", "error"])
    audit.record(user, "changed", recording, study_id=recording.study.id, detail="chose channels")
    enqueue(IMPORT_JOB, recording.id)


def report_progress(recording: Recording, share: float) -> None:
    busy = Recording.objects.filter(id=recording.id, status__in=[Recording.Status.QUEUED, Recording.Status.RUNNING])
    busy.update(status=Recording.Status.RUNNING, progress=share)
