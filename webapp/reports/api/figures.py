"""The reports' figures as JSON."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.reports.recording.figures import figures_of
from webapp.reports.study.figures import study_figures
from webapp.reports.study.rates import RateQuery, rates_of, subject_rates
from webapp.results.access import get_unblinded_recording
from webapp.studies.access import READERS, get_study
from webapp.studies.lists import SearchableList
from webapp.web.inputs import Shape


class RecordingFigures(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, recording_id: UUID) -> Response:
        recording = get_unblinded_recording(caller(request), recording_id)
        audit.record_view(caller(request), recording, study_id=recording.study.id, detail="report")
        return Response(figures_of(recording))


class StudyFigures(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request, study_id: UUID) -> Response:
        return Response(study_figures(caller(request), get_study(caller(request), study_id, READERS)))


class RatesOut(Shape):
    id = serializers.UUIDField()
    code = serializers.CharField()
    site = serializers.UUIDField(source="site_id")
    analysed = serializers.IntegerField(help_text="Recordings.")
    usable_s = serializers.FloatField()
    events_per_hour = serializers.SerializerMethodField()

    def get_events_per_hour(self, subject: Any) -> dict[str, Any]:
        return rates_of(subject)


class Rates(SearchableList):
    serializer_class = RatesOut
    query = RateQuery

    def visible(self, user: User) -> QuerySet[Any]:
        return subject_rates(user)

    @extend_schema(parameters=[RateQuery])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.list(request)
