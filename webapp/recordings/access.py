"""Who may see which recordings, uploads and imported labels."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.shortcuts import get_object_or_404
from django.utils import timezone

from webapp.accounts.models import User
from webapp.recordings.models import LabelFile, RaterTrack, Recording, Upload
from webapp.studies.access import READERS, UPLOADERS, Roles, sites_for, subjects_for

BLINDS: list[Callable[[User], QuerySet[Any, Any]]] = []
"""Each gives the ids of the recordings whose labels a person must not see yet. Later apps add theirs."""


def recordings_for(user: User, roles: Roles = READERS) -> QuerySet[Recording]:
    """Each has `handled`: whether the person may see what came with the file, such as its name."""
    handled = Exists(sites_for(user, UPLOADERS).filter(id=OuterRef("subject__site")))
    rows = Recording.objects.filter(subject__site__in=sites_for(user, roles), deleted_at=None)
    return rows.select_related("subject__site__study", "working_copy").annotate(handled=handled)


def with_duplicates(rows: QuerySet[Recording], user: User) -> QuerySet[Recording]:
    """Each has `duplicate_of`: the id of the study's first upload of the same file, if the person may see that one."""
    earlier = Recording.objects.exclude(sha256="").filter(
        sha256=OuterRef("sha256"),
        created_at__lt=OuterRef("created_at"),
        subject__site__study=OuterRef("subject__site__study"),
        subject__site__in=sites_for(user),
        deleted_at=None,
    )
    return rows.annotate(duplicate_of=Subquery(earlier.order_by("created_at").values("id")[:1]))


def is_handled(recording: Recording) -> bool:
    return bool(getattr(recording, "handled", False))


def get_recording(user: User, recording_id: UUID, roles: Roles = READERS) -> Recording:
    return get_object_or_404(with_duplicates(recordings_for(user, roles), user), id=recording_id)


def unblinded_recordings(user: User, roles: Roles = READERS) -> QuerySet[Recording]:
    rows = recordings_for(user, roles)
    for blind in BLINDS:
        rows = rows.exclude(id__in=blind(user))
    return rows


def get_unblinded_recording(user: User, recording_id: UUID, roles: Roles = READERS) -> Recording:
    return get_object_or_404(unblinded_recordings(user, roles), id=recording_id)


def uploads_for(user: User) -> QuerySet[Upload]:
    """A person's own, for as long as they may upload to the subject."""
    rows = Upload.objects.filter(user=user, subject__in=subjects_for(user, UPLOADERS), expires_at__gt=timezone.now())
    return rows.select_related("subject__site").order_by("created_at", "id")


def get_upload(user: User, upload_id: UUID) -> Upload:
    return get_object_or_404(uploads_for(user), id=upload_id)


def get_label_file(user: User, label_file_id: UUID) -> LabelFile:
    rows = LabelFile.objects.filter(recording__in=unblinded_recordings(user, UPLOADERS).values("id"))
    return get_object_or_404(rows.select_related("recording__subject__site__study"), id=label_file_id)


def get_rater_track(user: User, rater_track_id: UUID) -> RaterTrack:
    rows = RaterTrack.objects.filter(recording__in=unblinded_recordings(user).values("id"))
    return get_object_or_404(rows.select_related("recording__subject__site__study"), id=rater_track_id)
