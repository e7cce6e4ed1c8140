from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from analysis.labels import COLOURS
from analysis.methods.registry import METHODS
from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.recordings.access import get_recording
from webapp.results import access
from webapp.results.models import Summary
from webapp.studies.pages import render_in_study


@login_required
def viewer(request: HttpRequest, recording_id: UUID) -> HttpResponse:
    user = caller(request)
    recording = get_recording(user, recording_id)
    blind = not access.unblinded_recordings(user).filter(id=recording.id).exists()
    runs = [] if blind else access.current_runs(recording)
    audit.record(user, "viewed", recording, study_id=recording.study.id)
    context = {
        "recording": recording,
        "blind": blind,
        "summary": None if blind else Summary.objects.filter(recording=recording).first(),
        "runs": [(run, METHODS[run.method]) for run in runs],
        "labels": [label for label in COLOURS if any(label in run.seconds_by_label for run in runs)],
        "viewer": {"id": recording.id, "duration_s": recording.duration_s, "blind": blind, "colours": COLOURS},
    }
    return render_in_study(request, recording.study, "results/viewer.html", context)
