from django.urls import path

from webapp.recordings import views
from webapp.recordings.api import labels, recordings, uploads

pages = [
    path("studies/<uuid:study_id>/recordings/", views.recordings, name="recordings"),
    path("recordings/<uuid:recording_id>/channels/", views.channels, name="channels"),
    path("recordings/<uuid:recording_id>/labels/", views.labels, name="imported-labels"),
]
api = [
    path("recordings/", recordings.Recordings.as_view(), name="recordings"),
    path("recordings/<uuid:recording_id>/", recordings.OneRecording.as_view(), name="recording"),
    path("recordings/<uuid:recording_id>/channels/", recordings.Channels.as_view(), name="channels"),
    path("recordings/<uuid:recording_id>/layout/", recordings.Layout.as_view(), name="layout"),
    path("recordings/<uuid:recording_id>/signals/", recordings.Signals.as_view(), name="signals"),
    path("recordings/<uuid:recording_id>/original/", recordings.Original.as_view(), name="original"),
    path("uploads/", uploads.Uploads.as_view(), name="uploads"),
    path("uploads/<uuid:upload_id>/", uploads.OneUpload.as_view(), name="upload"),
    path("recordings/<uuid:recording_id>/label-files/", labels.LabelFiles.as_view(), name="label-files"),
    path("label-files/<uuid:label_file_id>/", labels.OneLabelFile.as_view(), name="label-file"),
    path("label-files/<uuid:label_file_id>/mapping/", labels.LabelMapping.as_view(), name="label-mapping"),
    path("recordings/<uuid:recording_id>/rater-tracks/", labels.RaterTracks.as_view(), name="rater-tracks"),
]
