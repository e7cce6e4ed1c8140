"""Who may see the methods' results: those who may see the recording, unless they are still scoring it."""

from uuid import UUID

from django.shortcuts import get_object_or_404

from analysis.methods.registry import METHODS
from webapp.accounts.models import User
from webapp.recordings.access import BLINDS as BLINDS
from webapp.recordings.access import get_unblinded_recording as get_unblinded_recording
from webapp.recordings.access import unblinded_recordings as unblinded_recordings
from webapp.recordings.models import Recording
from webapp.results.models import Run

_RERUNS_SHOWN = 8


def default_run(recording: Recording) -> Run | None:
    """The current run of the leading method: `eupnea` with two belts, and `fuzzy` with one."""
    runs = {run.method: run for run in recording.runs.filter(current=True).defer("packed_track")}
    return next((runs[name] for name in METHODS if name in runs), None)


def current_runs(recording: Recording) -> list[Run]:
    """In the registry's order, so the leading method comes first."""
    runs = {run.method: run for run in recording.runs.filter(current=True)}
    return [runs[name] for name in METHODS if name in runs]


def reruns(recording: Recording) -> list[Run]:
    """The newest few on the recording's present signals, oldest first."""
    checksum = recording.working_copy.sha256 if recording.working_copy else ""
    return list(recording.runs.filter(rerun=True, input_sha256=checksum)[:_RERUNS_SHOWN])[::-1]


def get_run(user: User, run_id: UUID) -> Run:
    return get_object_or_404(Run.objects.filter(recording__in=unblinded_recordings(user).values("id")), id=run_id)
