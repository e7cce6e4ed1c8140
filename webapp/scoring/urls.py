from django.urls import path

from webapp.scoring import views
from webapp.scoring.api import rounds, sheets, training

pages = [
    path("studies/<uuid:study_id>/rounds/", views.rounds, name="rounds"),
    path("studies/<uuid:study_id>/preparation/", views.preparation, name="preparation"),
    path("studies/<uuid:study_id>/queue/", views.queue, name="queue"),
    path("rounds/<uuid:round_id>/", views.one_round, name="round"),
    path("rounds/<uuid:round_id>/score/", views.workbench, name="workbench"),
    path("rounds/<uuid:round_id>/adjudicate/", views.adjudication, name="adjudication"),
    path("attempts/<uuid:attempt_id>/", views.attempt, name="attempt"),
]
api = [
    path("schemes/", rounds.Schemes.as_view(), name="schemes"),
    path("queue/", rounds.Queue.as_view(), name="queue"),
    path("rounds/", rounds.Rounds.as_view(), name="rounds"),
    path("rounds/<uuid:round_id>/", rounds.OneRound.as_view(), name="round"),
    path("rounds/<uuid:round_id>/scorers/", rounds.Scorers.as_view(), name="scorers"),
    path("scorers/<uuid:part_id>/", rounds.OneScorer.as_view(), name="scorer"),
    path("rounds/<uuid:round_id>/assignments/", sheets.Assignments.as_view(), name="assignments"),
    path("assignments/<uuid:assignment_id>/signals/", sheets.AssignmentSignals.as_view(), name="assignment-signals"),
    path("assignments/<uuid:assignment_id>/annotation/", sheets.AssignmentLabels.as_view(), name="annotation"),
    path("assignments/<uuid:assignment_id>/revisions/", sheets.AssignmentRevisions.as_view(), name="revisions"),
    path("rounds/<uuid:round_id>/adjudications/", sheets.AdjudicationQueue.as_view(), name="adjudications"),
    path("adjudications/<uuid:epoch_id>/signals/", sheets.AdjudicationSignals.as_view(), name="adjudication-signals"),
    path("adjudications/<uuid:epoch_id>/annotation/", sheets.AdjudicationLabels.as_view(), name="decision"),
    path("trainings/", training.Trainings.as_view(), name="trainings"),
    path("trainings/<uuid:training_id>/attempts/", training.Attempts.as_view(), name="attempts"),
    path("attempts/<uuid:attempt_id>/", training.OneAttempt.as_view(), name="attempt"),
    path("exercises/<uuid:exercise_id>/signals/", training.ExerciseSignals.as_view(), name="exercise-signals"),
    path("exercises/<uuid:exercise_id>/annotation/", training.ExerciseLabels.as_view(), name="exercise"),
    path("exercises/<uuid:exercise_id>/feedback/", training.Feedback.as_view(), name="feedback"),
]
