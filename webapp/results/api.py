from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.recordings.serializers import TimeWindow
from webapp.results import access
from webapp.results import serializers as shapes
from webapp.results.drawing import thinned
from webapp.results.models import Run


class Runs(ListAPIView[Run]):
    serializer_class = shapes.RunOut

    def get_queryset(self) -> QuerySet[Run]:
        recording = access.get_unblinded_recording(caller(self.request), self.kwargs["recording_id"])
        return recording.runs.defer("packed_track")


class Tracks(APIView):
    @extend_schema(parameters=[TimeWindow], responses=shapes.TracksOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_unblinded_recording(caller(request), recording_id)
        times = TimeWindow.checked(request.query_params)
        results = []
        for run in access.current_runs(recording):
            whole = run.track.window(round(times["start"] * 1000), round(times["end"] * 1000))
            shown = thinned(whole)
            segments = shapes.segments_of(shown)
            results.append({"run": run.id, "method": run.method, "thinned": shown is not whole, "segments": segments})
        return Response({"results": results, "next": None})
