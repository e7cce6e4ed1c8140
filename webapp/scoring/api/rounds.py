from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.scoring import access, rounds, schemes
from webapp.scoring import serializers as shapes
from webapp.scoring.models import Round, Scorer
from webapp.scoring.overview import scorer_rows
from webapp.scoring.quality import with_progress
from webapp.studies.access import COORDINATORS, STUDY_READERS, get_study
from webapp.studies.lists import StudyScopedList


class Schemes(APIView):
    @extend_schema(parameters=[shapes.InStudy], responses=dict[str, Any])
    def get(self, request: Request) -> Response:
        study = get_study(caller(request), shapes.InStudy.checked(request.query_params)["study"], STUDY_READERS)
        return Response({"results": [asdict(scheme) for scheme in schemes.schemes_of(study).values()], "next": None})

    @extend_schema(request=shapes.NewScheme, responses={201: shapes.SchemeOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewScheme.checked(request.data)
        defined = schemes.define_scheme(user, get_study(user, data.pop("study"), COORDINATORS), **data)
        return Response(defined.scheme_definition, status=201)


class Rounds(StudyScopedList):
    serializer_class = shapes.RoundOut

    def visible(self, user: User) -> QuerySet[Round]:
        return access.rounds_for(user)

    @extend_schema(request=shapes.NewRound, responses={201: shapes.RoundOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewRound.checked(request.data)
        opened = rounds.open_round(user, get_study(user, data.pop("study"), COORDINATORS), **data)
        return Response(shapes.RoundOut(opened).data, status=201)


class OneRound(APIView):
    @extend_schema(responses=shapes.RoundOut)
    def get(self, request: Request, round_id: UUID) -> Response:
        return Response(shapes.RoundOut(access.get_round(caller(request), round_id)).data)

    @extend_schema(request=shapes.RoundChange, responses=shapes.RoundOut)
    def patch(self, request: Request, round_id: UUID) -> Response:
        found = access.get_round(caller(request), round_id, COORDINATORS)
        rounds.set_closed(caller(request), found, **shapes.RoundChange.checked(request.data))
        return Response(shapes.RoundOut(found).data)


class Scorers(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, round_id: UUID) -> Response:
        """Each scorer's progress, time for an epoch, and agreement with themselves and with the references."""
        return Response(
            {"results": scorer_rows(caller(request), access.get_round(caller(request), round_id)), "next": None}
        )

    @extend_schema(request=shapes.NewScorer, responses={201: dict[str, str]})
    def post(self, request: Request, round_id: UUID) -> Response:
        found = access.get_round(caller(request), round_id, COORDINATORS)
        scorer = rounds.add_scorer(caller(request), found, **shapes.NewScorer.checked(request.data))
        return Response({"id": scorer.id, "alias": scorer.alias}, status=201)


class OneScorer(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, part_id: UUID) -> Response:
        rounds.remove_scorer(caller(request), access.get_scorer(caller(request), part_id))
        return Response(status=204)


class Queue(StudyScopedList):
    """The rounds in which the caller scores."""

    serializer_class = shapes.PartOut
    study_field = "round__study"

    def visible(self, user: User) -> QuerySet[Scorer]:
        return with_progress(access.parts_of(user)).order_by("-round__created_at")
