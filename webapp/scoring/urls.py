from django.urls import path

from webapp.scoring import api as routes
from webapp.scoring import views

pages = [
    path("studies/<uuid:study_id>/rounds/", views.rounds, name="rounds"),
    path("studies/<uuid:study_id>/queue/", views.queue, name="queue"),
    path("rounds/<uuid:round_id>/", views.one_round, name="round"),
    path("rounds/<uuid:round_id>/score/", views.workbench, name="workbench"),
]
api = [
    path("rounds/", routes.Rounds.as_view(), name="rounds"),
    path("rounds/<uuid:round_id>/", routes.OneRound.as_view(), name="round"),
    path("rounds/<uuid:round_id>/assignments/", routes.Assignments.as_view(), name="assignments"),
    path("assignments/<uuid:assignment_id>/signals/", routes.AssignmentSignals.as_view(), name="assignment-signals"),
    path("assignments/<uuid:assignment_id>/annotation/", routes.AssignmentLabels.as_view(), name="annotation"),
]
