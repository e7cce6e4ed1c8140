from django.urls import path

from webapp.recordings import api as routes
from webapp.recordings import views

pages = [
    path("studies/<uuid:study_id>/recordings/", views.recordings, name="recordings"),
    path("recordings/<uuid:recording_id>/channels/", views.channels, name="channels"),
]
api = [
    path("recordings/", routes.Recordings.as_view(), name="recordings"),
    path("recordings/<uuid:recording_id>/", routes.OneRecording.as_view(), name="recording"),
    path("recordings/<uuid:recording_id>/channels/", routes.Channels.as_view(), name="channels"),
    path("recordings/<uuid:recording_id>/signals/", routes.Signals.as_view(), name="signals"),
    path("recordings/<uuid:recording_id>/original/", routes.Original.as_view(), name="original"),
]
