"""Test statistics and breathing frequencies."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.recordings.serializers import TimeWindow
from webapp.results import access, statistics
from webapp.results import serializers as shapes
from webapp.results.drawing import thinned_series


class Statistic(APIView):
    @extend_schema(parameters=[shapes.StatisticIn], responses=shapes.SeriesOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        """A test statistic over at most 2 h, or the breathing or pulse rate over any time. Long windows are thinned."""
        recording = access.get_unblinded_recording(caller(request), recording_id)
        asked = shapes.StatisticIn.checked(request.query_params)
        audit.record_view(caller(request), recording, study_id=recording.study.id)
        series = statistics.statistic_between(recording, asked["statistic"], asked["start"], asked["end"])
        return Response(shapes.series_of(asked["statistic"], thinned_series(series)))


class Frequency(APIView):
    @extend_schema(parameters=[TimeWindow], responses=shapes.FrequenciesOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        """The breathing frequency of a stretch of at most 2 h, for each belt."""
        recording = access.get_unblinded_recording(caller(request), recording_id)
        times = TimeWindow.checked(request.query_params)
        audit.record_view(caller(request), recording, study_id=recording.study.id)
        found = statistics.frequencies_between(recording, times["start"], times["end"])
        return Response(shapes.FrequenciesOut({"results": found, "next": None}).data)
