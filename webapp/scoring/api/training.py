from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.recordings.serializers import SignalsOut
from webapp.scoring import access, training
from webapp.scoring import serializers as shapes
from webapp.scoring.api.sheets import submission_in
from webapp.scoring.epoch_signals import exercise_signals
from webapp.scoring.models import Attempt, Training
from webapp.studies.access import COORDINATORS, get_study
from webapp.studies.lists import StudyScopedList


class Trainings(StudyScopedList):
    serializer_class = shapes.TrainingOut

    def visible(self, user: User) -> QuerySet[Training]:
        return access.trainings_for(user)

    @extend_schema(request=shapes.NewTraining, responses={201: shapes.TrainingOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewTraining.checked(request.data)
        created = training.create_training(user, get_study(user, data.pop("study"), COORDINATORS), **data)
        return Response(shapes.TrainingOut(created).data, status=201)


class Attempts(ListAPIView[Attempt]):
    serializer_class = shapes.AttemptOut

    def get_queryset(self) -> QuerySet[Attempt]:
        found = access.get_training(caller(self.request), self.kwargs["training_id"], COORDINATORS)
        return found.attempts.select_related("user").prefetch_related("exercises")

    @extend_schema(request=shapes.NewAttempt, responses={201: shapes.AttemptOut})
    def post(self, request: Request, training_id: UUID) -> Response:
        found = access.get_training(caller(request), training_id, access.SCORERS)
        attempt = training.start_attempt(caller(request), found, **shapes.NewAttempt.checked(request.data))
        return Response(shapes.AttemptOut(attempt).data, status=201)


class OneAttempt(APIView):
    @extend_schema(responses=shapes.AttemptOut)
    def get(self, request: Request, attempt_id: UUID) -> Response:
        return Response(shapes.AttemptOut(access.get_attempt(caller(request), attempt_id)).data)


class ExerciseSignals(APIView):
    @extend_schema(responses=SignalsOut)
    def get(self, request: Request, exercise_id: UUID) -> Response:
        exercise = access.get_exercise(caller(request), exercise_id)
        audit.record_view(caller(request), exercise.attempt.training, study_id=exercise.attempt.training.study_id)
        return Response(exercise_signals(exercise))


class ExerciseLabels(APIView):
    @extend_schema(responses=shapes.LabelsOut)
    def get(self, request: Request, exercise_id: UUID) -> Response:
        return Response(shapes.labels_of(access.get_exercise(caller(request), exercise_id)))

    @extend_schema(request=shapes.Labels, responses=shapes.LabelsOut)
    def put(self, request: Request, exercise_id: UUID) -> Response:
        exercise = access.get_exercise(caller(request), exercise_id)
        return Response(shapes.labels_of(training.save_exercise(exercise, submission_in(request))))


class Feedback(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, exercise_id: UUID) -> Response:
        exercise = access.get_exercise(caller(request), exercise_id)
        training.check_feedback_allowed(exercise)
        marks = training.marks_of([exercise], exercise.attempt.training)
        return Response(
            {"reference": shapes.segments_from(exercise.reference), "observed_agreement": marks.observed_agreement}
        )
