from django.urls import path
from drf_spectacular.utils import OpenApiParameter

from webapp.agreement.options import AgreementQuery
from webapp.reports import views
from webapp.reports.api import archives, figures, sources, tracks
from webapp.reports.api.documents import document_routes
from webapp.validation.results import ValidationQuery

_RECORDING = "recordings/<uuid:recording_id>"

pages = [
    path(f"{_RECORDING}/report/", views.recording_report, name="recording-report"),
    path(f"{_RECORDING}/downloads/", views.downloads, name="downloads"),
    path("studies/<uuid:study_id>/dashboard/", views.dashboard, name="dashboard"),
    path("studies/<uuid:study_id>/event-rates/", views.rates, name="event-rates"),
]
api = [
    path(f"{_RECORDING}/tracks/<slug:method>.<slug:extension>", tracks.MethodFile.as_view(), name="track-file"),
    path("runs/<uuid:run_id>/track.<slug:extension>", tracks.RunFile.as_view(), name="run-file"),
    path("rater-tracks/<uuid:rater_track_id>.<slug:extension>", tracks.ImportedFile.as_view(), name="rater-track-file"),
    path(
        f"rounds/<uuid:round_id>/{_RECORDING}/tracks/<slug:rater>.<slug:extension>",
        tracks.RoundFile.as_view(),
        name="round-file",
    ),
    path(f"{_RECORDING}/signals.edf", tracks.SignalsFile.as_view(), name="signals-file"),
    path(f"{_RECORDING}/report/", figures.RecordingFigures.as_view(), name="recording-report"),
    path("studies/<uuid:study_id>/dashboard/", figures.StudyFigures.as_view(), name="dashboard"),
    path("event-rates/", figures.Rates.as_view(), name="event-rates"),
    path("studies/<uuid:study_id>/archives/", archives.Archives.as_view(), name="archives"),
    path("archives/<uuid:archive_id>/", archives.OneArchive.as_view(), name="archive"),
    path("archives/<uuid:archive_id>/study.zip", archives.ArchiveFile.as_view(), name="archive-file"),
    *document_routes("recordings", "recording", sources.of_recording),
    *document_routes("rounds", "round", sources.of_round, AgreementQuery, OpenApiParameter("method")),
    *document_routes("validations", "validation", sources.of_validation, ValidationQuery),
    *document_routes("studies", "study", sources.of_study),
]
