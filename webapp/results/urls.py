from django.urls import path

from webapp.results import views
from webapp.results.api import events, runs, statistics

pages = [
    path("recordings/<uuid:recording_id>/", views.viewer, name="recording"),
    path("studies/<uuid:study_id>/event-rules/", views.event_rules, name="event-rules"),
]
api = [
    path("methods/", runs.Methods.as_view(), name="methods"),
    path("recordings/<uuid:recording_id>/runs/", runs.Runs.as_view(), name="runs"),
    path("recordings/<uuid:recording_id>/analyses/", runs.Analyses.as_view(), name="analyses"),
    path("recordings/<uuid:recording_id>/reruns/", runs.Reruns.as_view(), name="reruns"),
    path("recordings/<uuid:recording_id>/reruns/<uuid:rerun_id>/", runs.OneRerun.as_view(), name="rerun"),
    path("recordings/<uuid:recording_id>/tracks/", runs.Tracks.as_view(), name="tracks"),
    path("runs/<uuid:run_id>/details/", runs.Details.as_view(), name="run-details"),
    path("recordings/<uuid:recording_id>/statistic/", statistics.Statistic.as_view(), name="statistic"),
    path("recordings/<uuid:recording_id>/frequency/", statistics.Frequency.as_view(), name="frequency"),
    path("recordings/<uuid:recording_id>/events/", events.RecordingEvents.as_view(), name="events"),
    path("recordings/<uuid:recording_id>/events.csv", events.EventsFile.as_view(), name="events-file"),
    path("recordings/<uuid:recording_id>/event-tracks/", events.EventTracks.as_view(), name="event-tracks"),
    path("studies/<uuid:study_id>/rule-sets/", events.RuleSets.as_view(), name="rule-sets"),
    path("studies/<uuid:study_id>/rule-set-in-use/", events.RuleSetInUse.as_view(), name="rule-set-in-use"),
]
