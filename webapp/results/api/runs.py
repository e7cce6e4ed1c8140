"""Methods, their runs and their tracks."""

from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.formats.annotations.packed import unpack
from analysis.methods.registry import METHODS
from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.jobs.models import Job
from webapp.recordings.access import get_recording
from webapp.recordings.serializers import TimeWindow
from webapp.results import access, services
from webapp.results import serializers as shapes
from webapp.results.drawing import thinned, thinned_series
from webapp.results.models import Run
from webapp.results.packed_series import unpack_series
from webapp.studies.access import UPLOADERS


class Methods(APIView):
    @extend_schema(responses=shapes.MethodsOut)
    def get(self, request: Request) -> Response:
        """Every method, with its labels and the parameters that a rerun may set."""
        return Response(shapes.MethodsOut({"results": METHODS.values(), "next": None}).data)


class Runs(ListAPIView[Run]):
    serializer_class = shapes.RunOut

    def get_queryset(self) -> QuerySet[Run]:
        recording = access.get_unblinded_recording(caller(self.request), self.kwargs["recording_id"])
        return recording.runs.defer("packed_track")


class Analyses(APIView):
    @extend_schema(request=None, responses={202: None})
    def post(self, request: Request, recording_id: UUID) -> Response:
        """Analyses the recording again, with the study's present models. The new runs become the current ones."""
        recording = get_recording(caller(request), recording_id, UPLOADERS)
        with transaction.atomic():
            services.reanalyse(recording)
            audit.record(caller(request), "changed", recording, study_id=recording.study.id, detail="analysed again")
        return Response(status=202)


class Reruns(APIView):
    @extend_schema(request=shapes.RerunIn, responses={201: shapes.WorkOut})
    def post(self, request: Request, recording_id: UUID) -> Response:
        """Runs one method with other parameters. The result stands beside the current run, which stays in force."""
        recording = access.get_unblinded_recording(caller(request), recording_id, UPLOADERS)
        job = services.request_rerun(caller(request), recording, **shapes.RerunIn.checked(request.data))
        return Response(shapes.WorkOut(job).data, status=201)


class OneRerun(APIView):
    @extend_schema(responses=shapes.WorkOut)
    def get(self, request: Request, recording_id: UUID, rerun_id: UUID) -> Response:
        recording = access.get_unblinded_recording(caller(request), recording_id)
        job = get_object_or_404(Job, id=rerun_id, kind=services.RERUN_JOB, target_id=recording.id)
        return Response(shapes.WorkOut(job).data)


class Tracks(APIView):
    @extend_schema(parameters=[shapes.TracksIn], responses=shapes.TracksOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_unblinded_recording(caller(request), recording_id)
        asked = shapes.TracksIn.checked(request.query_params)
        audit.record_view(caller(request), recording, study_id=recording.study.id)
        results = []
        for run in (*access.current_runs(recording), *(access.reruns(recording) if asked["reruns"] else ())):
            whole = run.track.window(round(asked["start"] * 1000), round(asked["end"] * 1000))
            shown = thinned(whole)
            about = {"run": run.id, "method": run.method, "rerun": run.rerun, "thinned": shown is not whole}
            results.append({**about, "segments": shapes.segments_of(shown)})
        return Response({"results": results, "next": None})


class Details(APIView):
    @extend_schema(parameters=[TimeWindow], responses=shapes.DetailsOut)
    def get(self, request: Request, run_id: UUID) -> Response:
        """A run's further outputs in a window, thinned where it is long: flags, bands, breaths or confidence."""
        run = access.get_run(caller(request), run_id)
        times = TimeWindow.checked(request.query_params)
        start_ms, end_ms = round(times["start"] * 1000), round(times["end"] * 1000)
        audit.record_view(caller(request), run.recording, study_id=run.recording.study.id)
        tracks, series = [], []
        for detail in run.details.all():
            if detail.is_track:
                segments = shapes.segments_of(thinned(unpack(detail.packed).window(start_ms, end_ms)))
                tracks.append({"name": detail.name, "segments": segments})
            else:
                part = unpack_series(detail.packed).in_force(start_ms, end_ms)
                series.append(shapes.series_of(detail.name, thinned_series(part)))
        return Response({"tracks": tracks, "series": series})
