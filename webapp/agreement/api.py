from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.agreement.disagreements import Disagreements, Question
from webapp.agreement.options import AgreementQuery, Options
from webapp.agreement.services import agreement_of, check_part
from webapp.audit import services as audit
from webapp.scoring.access import get_sampled_epoch, get_unblinded_round
from webapp.scoring.epoch_signals import signals_of
from webapp.web.inputs import Shape


def being_computed(result_id: UUID) -> Response:
    return Response({"detail": "Being computed. Ask again shortly.", "as_of": result_id}, status=202)


class Agreement(APIView):
    @extend_schema(parameters=[AgreementQuery], responses={200: dict[str, Any], 202: dict[str, str]})
    def get(self, request: Request, round_id: UUID) -> Response:
        scored = get_unblinded_round(caller(request), round_id)
        answer = agreement_of(scored, request.query_params)
        if answer.figures is None:
            return being_computed(answer.result_id)
        audit.record_view(caller(request), scored, study_id=scored.study_id, detail="agreement")
        return Response(answer.figures | {"outdated": answer.outdated})


class DisagreementQuery(Shape):
    first = serializers.CharField(required=False, help_text="An expert, or `consensus`.")
    second = serializers.CharField(required=False, help_text="An expert, `consensus` or a method.")
    first_label = serializers.CharField(required=False)
    second_label = serializers.CharField(required=False)


class DisagreementOut(Shape):
    epoch = serializers.UUIDField()
    recording = serializers.UUIDField()
    title = serializers.CharField()
    onset_s = serializers.FloatField()
    duration_s = serializers.FloatField()
    disagreement_s = serializers.FloatField()
    tracks = serializers.ListField(child=serializers.JSONField(), help_text="Each is `{rater, segments}`.")


class DisagreementList(GenericAPIView[Any]):
    @extend_schema(parameters=[AgreementQuery, DisagreementQuery], responses=DisagreementOut(many=True))
    def get(self, request: Request, round_id: UUID) -> Response:
        scored, options = get_unblinded_round(caller(request), round_id), Options.from_query(request.query_params)
        check_part(scored, options)
        found: Any = Disagreements(scored, options, Question(**DisagreementQuery.checked(request.query_params)))
        audit.record_view(caller(request), scored, study_id=scored.study_id, detail="disagreements")
        return self.get_paginated_response(self.paginate_queryset(found))


class EpochSignals(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, epoch_id: UUID) -> Response:
        epoch = get_sampled_epoch(caller(request), epoch_id)
        audit.record_view(caller(request), epoch.round, study_id=epoch.round.study_id, detail="disagreements")
        return Response(signals_of(epoch))
