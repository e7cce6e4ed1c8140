"""Starts, hands out and drops archives."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.files import services as files
from webapp.jobs.services import enqueue
from webapp.recordings.models import Recording
from webapp.reports.models import Archive
from webapp.scoring.access import get_unblinded_round, recordings_being_scored
from webapp.studies.access import STUDY_READERS, studies_for
from webapp.studies.models import Study, Subject
from webapp.web.errors import Conflict

ARCHIVE_JOB = "reports.archive"


def get_archive(user: User, archive_id: UUID) -> Archive:
    return get_object_or_404(Archive, id=archive_id, study__in=studies_for(user, STUDY_READERS))


def holds_a_deleted_recording(archive: Archive) -> bool:
    """Nobody may see a deleted recording while it waits to be erased."""
    return Recording.objects.filter(subject__site__study=archive.study_id, deleted_at__gte=archive.created_at).exists()


def _refuse_if_blind(user: User, study: Study) -> None:
    if recordings_being_scored(user).filter(round__study=study).exists():
        raise Conflict(
            "The archive holds every label, and you are still scoring in this study. Finish your epochs first."
        )


def reveal_all_labels(user: User, study: Study) -> None:
    _refuse_if_blind(user, study)
    for round_id in study.rounds.filter(scorers__user=user).values_list("id", flat=True):
        get_unblinded_round(user, round_id)


@transaction.atomic
def start_archive(user: User, study: Study) -> Archive:
    _refuse_if_blind(user, study)
    waiting = study.archives.filter(status=Archive.Status.QUEUED).first()
    if waiting and not holds_a_deleted_recording(waiting):
        return waiting
    archive = study.archives.create()
    audit.record(user, "created", archive, study_id=study.id)
    enqueue(ARCHIVE_JOB, archive.id)
    return archive


def drop(archives: QuerySet[Archive]) -> None:
    for archive in archives:
        archive.delete()
        if archive.file:
            files.discard(archive.file)


def forget(recordings: list[Recording], **_: Any) -> None:
    drop(Archive.objects.filter(study__in={recording.study.id for recording in recordings}))


def forget_subject(instance: Subject, **_: Any) -> None:
    """An archive lists a subject who has no recording, too."""
    drop(Archive.objects.filter(study__sites=instance.site_id))
