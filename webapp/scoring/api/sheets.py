"""The routes that the workbench uses: signals and labels, for an assignment and for an adjudication."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.recordings.serializers import SignalsOut
from webapp.scoring import access, adjudication
from webapp.scoring import serializers as shapes
from webapp.scoring.annotations import Submission, save_annotation
from webapp.scoring.epoch_signals import signals_of
from webapp.scoring.models import Assignment
from webapp.studies.access import COORDINATORS
from webapp.web.renderers import SamplesRenderer


def submission_in(request: Request) -> Submission:
    return Submission(**shapes.Labels.checked(request.data))


class Assignments(ListAPIView[Assignment]):
    serializer_class = shapes.AssignmentOut

    def get_queryset(self) -> QuerySet[Assignment]:
        part = access.get_part(caller(self.request), self.kwargs["round_id"])
        return part.assignments.filter(withdrawn=False, epoch__recording__deleted_at=None).select_related("epoch")


class AssignmentSignals(APIView):
    renderer_classes = [SamplesRenderer]

    @extend_schema(responses=SignalsOut)
    def get(self, request: Request, assignment_id: UUID) -> Response:
        assignment = access.get_assignment(caller(request), assignment_id)
        scored = assignment.scorer.round
        audit.record_view(caller(request), scored, study_id=scored.study_id, detail="own epochs")
        return Response(signals_of(assignment.epoch))


class AssignmentLabels(APIView):
    @extend_schema(responses=shapes.LabelsOut)
    def get(self, request: Request, assignment_id: UUID) -> Response:
        return Response(shapes.labels_of(access.get_assignment(caller(request), assignment_id)))

    @extend_schema(request=shapes.Labels, responses=shapes.LabelsOut)
    def put(self, request: Request, assignment_id: UUID) -> Response:
        assignment = access.get_assignment(caller(request), assignment_id)
        return Response(shapes.labels_of(save_annotation(assignment, submission_in(request))))


class AssignmentRevisions(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, assignment_id: UUID) -> Response:
        revisions = access.get_assignment(caller(request), assignment_id).annotations.all()
        return Response(
            {"results": [{**shapes.labels_of(one), "saved_at": one.created_at} for one in revisions], "next": None}
        )


class AdjudicationQueue(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, round_id: UUID) -> Response:
        scored = access.get_unblinded_round(caller(request), round_id, COORDINATORS)
        return Response({"results": adjudication.adjudication_queue(scored), "next": None})


class AdjudicationSignals(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, epoch_id: UUID) -> Response:
        """The signals, and under `tracks` each expert's labels without their name."""
        epoch = access.get_sampled_epoch(caller(request), epoch_id, COORDINATORS)
        audit.record_view(caller(request), epoch.round, study_id=epoch.round.study_id, detail="adjudication")
        tracks = [
            {"segments": shapes.segments_from(rows), "flagged": flag}
            for rows, flag in adjudication.nameless_labels(epoch)
        ]
        return Response({**signals_of(epoch), "tracks": tracks})


class AdjudicationLabels(APIView):
    @extend_schema(responses=shapes.LabelsOut)
    def get(self, request: Request, epoch_id: UUID) -> Response:
        epoch = access.get_sampled_epoch(caller(request), epoch_id, COORDINATORS)
        audit.record_view(caller(request), epoch.round, study_id=epoch.round.study_id, detail="adjudication")
        return Response(shapes.labels_of(adjudication.decision_of(epoch)))

    @extend_schema(request=shapes.Labels, responses=shapes.LabelsOut)
    def put(self, request: Request, epoch_id: UUID) -> Response:
        epoch = access.get_sampled_epoch(caller(request), epoch_id, COORDINATORS)
        return Response(shapes.labels_of(adjudication.save_decision(caller(request), epoch, submission_in(request))))
