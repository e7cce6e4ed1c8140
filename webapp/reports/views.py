from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from analysis.events.event import TITLES
from analysis.formats.exports.registry import WRITERS
from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.documents.cells import rate
from webapp.documents.page import page_context
from webapp.recordings.models import Recording
from webapp.reports.archive.services import holds_a_deleted_recording
from webapp.reports.recording import recording_document
from webapp.reports.recording.figures import figures_of
from webapp.reports.study import study_document
from webapp.reports.study.figures import study_figures
from webapp.reports.study.rates import RateQuery, rates_of, subject_rates
from webapp.reports.tracks import raters_of
from webapp.results.access import current_runs, get_unblinded_recording, reruns
from webapp.scoring.access import unblinded_rounds
from webapp.studies.access import READERS, get_study, sites_for
from webapp.studies.pages import render_in_study


@login_required
def recording_report(request: HttpRequest, recording_id: UUID) -> HttpResponse:
    recording = get_unblinded_recording(caller(request), recording_id)
    document = recording_document(recording, figures_of(recording))
    audit.record_view(caller(request), recording, study_id=recording.study.id, detail="report")
    context = {"recording": recording, **page_context(document, files_url=f"/api/v1/recordings/{recording.id}/")}
    return render_in_study(request, recording.study, "reports/recording.html", context)


def _tracks(user: User, recording: Recording) -> list[tuple[str, dict[str, str]]]:
    """Each track that the person may download, with its address in each format."""
    found: list[tuple[str, str, list[object]]] = [
        (run.method, "track-file", [recording.id, run.method]) for run in current_runs(recording)
    ]
    found += [
        (f"{run.method}, rerun at {run.created_at:%Y-%m-%d %H:%M}", "run-file", [run.id]) for run in reruns(recording)
    ]
    found += [
        (f"{one.rater} (imported)", "rater-track-file", [one.id])
        for one in recording.rater_tracks.defer("packed_track")
    ]
    for scored in unblinded_rounds(user).filter(id__in=recording.epochs.filter(kind="sample").values("round")):
        found += [
            (f"{scored.name}: {title}", "round-file", [scored.id, recording.id, key])
            for key, title in raters_of(scored).items()
        ]
    return [
        (title, {kind: reverse(f"api:{route}", args=[*where, kind]) for kind in WRITERS})
        for title, route, where in found
    ]


@login_required
def downloads(request: HttpRequest, recording_id: UUID) -> HttpResponse:
    recording = get_unblinded_recording(caller(request), recording_id)
    context = {"recording": recording, "tracks": _tracks(caller(request), recording), "runs": current_runs(recording)}
    return render_in_study(request, recording.study, "reports/downloads.html", context)


@login_required
def dashboard(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, READERS)
    document = study_document(study, study_figures(caller(request), study))
    archive = study.archives.first()
    if archive and holds_a_deleted_recording(archive):
        archive = None
    context = {"archive": archive, **page_context(document, files_url=f"/api/v1/studies/{study.id}/")}
    return render_in_study(request, study, "reports/dashboard.html", context)


@login_required
def rates(request: HttpRequest, study_id: UUID) -> HttpResponse:
    study = get_study(caller(request), study_id, READERS)
    context = RateQuery.page_context(subject_rates(caller(request)).filter(site__study=study), request, size=100)
    context |= {
        "rows": [
            (subject, subject.usable_s, list(map(rate, rates_of(subject).values()))) for subject in context["page"]
        ],
        "kinds": TITLES,
        "all_sites": sites_for(caller(request)).filter(study=study),
    }
    return render_in_study(request, study, "reports/rates.html", context)
