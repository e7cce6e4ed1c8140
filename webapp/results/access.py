"""Who may see the methods' results: those who may see the recording, unless they are still scoring it."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from analysis.methods.registry import METHODS
from webapp.accounts.models import User
from webapp.recordings.access import recordings_for
from webapp.recordings.models import Recording
from webapp.results.models import Run
from webapp.studies.access import READERS, Roles

BLINDS: list[Callable[[User], QuerySet[Any, Any]]] = []
"""Each gives the ids of the recordings whose labels a person must not see yet. Later apps add theirs."""


def unblinded_recordings(user: User, roles: Roles = READERS) -> QuerySet[Recording]:
    rows = recordings_for(user, roles)
    for blind in BLINDS:
        rows = rows.exclude(id__in=blind(user))
    return rows


def get_unblinded_recording(user: User, recording_id: UUID, roles: Roles = READERS) -> Recording:
    return get_object_or_404(unblinded_recordings(user, roles), id=recording_id)


def default_run(recording: Recording) -> Run | None:
    """The current run of the leading method: `eupnea` with two belts, and `fuzzy` with one."""
    runs = {run.method: run for run in recording.runs.filter(current=True).defer("packed_track")}
    return next((runs[name] for name in METHODS if name in runs), None)


def current_runs(recording: Recording) -> list[Run]:
    """In the registry's order, so the leading method comes first."""
    runs = {run.method: run for run in recording.runs.filter(current=True)}
    return [runs[name] for name in METHODS if name in runs]
