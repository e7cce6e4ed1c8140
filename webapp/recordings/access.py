"""Who may see which recordings."""

from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404

from webapp.accounts.models import User
from webapp.recordings.models import Recording
from webapp.studies.access import READERS, UPLOADERS, Roles, sites_for


def recordings_for(user: User, roles: Roles = READERS) -> QuerySet[Recording]:
    """Each has `handled`: whether the person may see what came with the file, such as its name."""
    handled = Exists(sites_for(user, UPLOADERS).filter(id=OuterRef("subject__site")))
    rows = Recording.objects.filter(subject__site__in=sites_for(user, roles), deleted_at=None)
    return rows.select_related("subject__site__study", "working_copy").annotate(handled=handled)


def is_handled(recording: Recording) -> bool:
    return bool(getattr(recording, "handled", False))


def get_recording(user: User, recording_id: UUID, roles: Roles = READERS) -> Recording:
    return get_object_or_404(recordings_for(user, roles), id=recording_id)
