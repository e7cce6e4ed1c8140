from django.urls import URLPattern, path

from webapp.reports import api as routes

pages: list[URLPattern] = []
api = [
    path("recordings/<uuid:recording_id>/tracks/<slug:method>.csv", routes.TrackFile.as_view(), name="track-file"),
    path("recordings/<uuid:recording_id>/report.pdf", routes.RecordingReport.as_view(), name="recording-pdf"),
]
