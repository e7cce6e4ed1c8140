from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from analysis.channels import ROLES
from analysis.formats.raw import SAMPLE_TYPES
from analysis.labels import SIX_PATTERNS
from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.recordings import access, channel_step
from webapp.recordings.label_serializers import LabelFileOut
from webapp.recordings.listing import RecordingQuery
from webapp.recordings.models import Recording
from webapp.studies.access import READERS, UPLOADERS, get_study, sites_for, subjects_for
from webapp.studies.pages import render_in_study


@login_required
def recordings(request: HttpRequest, study_id: UUID) -> HttpResponse:
    user = caller(request)
    study = get_study(user, study_id, READERS)
    rows = access.with_duplicates(access.recordings_for(user).filter(subject__site__study=study), user)
    context = {
        **RecordingQuery.page_context(rows, request, size=50),
        "all_sites": sites_for(user).filter(study=study),
        "statuses": Recording.Status.values,
        "subjects": subjects_for(user, UPLOADERS).filter(site__study=study),
        "largest_bytes": settings.MAX_UPLOAD_BYTES,
    }
    return render_in_study(request, study, "recordings/list.html", context)


@login_required
def channels(request: HttpRequest, recording_id: UUID) -> HttpResponse:
    recording = access.get_recording(caller(request), recording_id, UPLOADERS)
    audit.record(caller(request), "viewed", recording, study_id=recording.study.id, detail="channels")
    listed = channel_step.channels_with_previews(recording)
    context = {
        "recording": recording,
        "roles": ROLES,
        "channels": [c for c in listed if recording.original_id or c["number"] in recording.channels.values()],
        "needs_rate": all(channel["rate_hz"] is None for channel in listed),
        "sample_types": list(SAMPLE_TYPES),
        "raw": recording.layout.get("raw") or channel_step.usual_raw_layout(recording),
    }
    return render_in_study(request, recording.study, "recordings/channels.html", context)


@login_required
def labels(request: HttpRequest, recording_id: UUID) -> HttpResponse:
    recording = access.get_unblinded_recording(caller(request), recording_id)
    audit.record(caller(request), "viewed", recording, study_id=recording.study.id, detail="imported labels")
    own = recording.label_files.select_related("rater_track") if access.is_handled(recording) else []
    context = {
        "recording": recording,
        "tracks": recording.rater_tracks.all(),
        "label_files": [LabelFileOut(label_file).data for label_file in own],
        "patterns": SIX_PATTERNS,
    }
    return render_in_study(request, recording.study, "recordings/labels.html", context)
