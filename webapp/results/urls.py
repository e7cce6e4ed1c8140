from django.urls import path

from webapp.results import api as routes
from webapp.results import views

pages = [path("recordings/<uuid:recording_id>/", views.viewer, name="recording")]
api = [
    path("recordings/<uuid:recording_id>/runs/", routes.Runs.as_view(), name="runs"),
    path("recordings/<uuid:recording_id>/tracks/", routes.Tracks.as_view(), name="tracks"),
]
