from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.recordings.serializers import SignalsOut
from webapp.scoring import access
from webapp.scoring import serializers as shapes
from webapp.scoring.annotations import save_annotation
from webapp.scoring.epoch_signals import signals_of
from webapp.scoring.models import Assignment, Round
from webapp.scoring.rounds import open_round
from webapp.studies.access import COORDINATORS, get_study
from webapp.studies.lists import StudyScopedList


class Rounds(StudyScopedList):
    serializer_class = shapes.RoundOut

    def visible(self, user: User) -> QuerySet[Round]:
        return access.rounds_for(user)

    @extend_schema(request=shapes.NewRound, responses={201: shapes.RoundOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewRound.checked(request.data)
        opened = open_round(user, get_study(user, data.pop("study"), COORDINATORS), **data)
        return Response(shapes.RoundOut(opened).data, status=201)


class OneRound(APIView):
    @extend_schema(responses=shapes.RoundOut)
    def get(self, request: Request, round_id: UUID) -> Response:
        return Response(shapes.RoundOut(access.get_round(caller(request), round_id)).data)


class Assignments(ListAPIView[Assignment]):
    serializer_class = shapes.AssignmentOut

    def get_queryset(self) -> QuerySet[Assignment]:
        return access.get_part(caller(self.request), self.kwargs["round_id"]).assignments.select_related("epoch")


class AssignmentSignals(APIView):
    @extend_schema(responses=SignalsOut)
    def get(self, request: Request, assignment_id: UUID) -> Response:
        return Response(signals_of(access.get_assignment(caller(request), assignment_id).epoch))


class AssignmentLabels(APIView):
    @extend_schema(responses=shapes.Labels)
    def get(self, request: Request, assignment_id: UUID) -> Response:
        return Response(shapes.labels_of(access.get_assignment(caller(request), assignment_id)))

    @extend_schema(request=shapes.Labels, responses=shapes.Labels)
    def put(self, request: Request, assignment_id: UUID) -> Response:
        assignment = access.get_assignment(caller(request), assignment_id)
        return Response(shapes.labels_of(save_annotation(assignment, **shapes.Labels.checked(request.data))))
