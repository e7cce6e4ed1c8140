"""Tracks and signals as files."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from analysis.formats.exports.edf_plus import signals_as_edf
from analysis.formats.exports.export import Export
from analysis.formats.exports.registry import WRITERS
from analysis.methods.registry import METHODS
from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.recordings import working_copy
from webapp.recordings.access import get_rater_track
from webapp.recordings.models import Recording
from webapp.reports import tracks
from webapp.results.access import current_runs, get_run, get_unblinded_recording
from webapp.scoring.access import get_unblinded_round
from webapp.web.downloads import download
from webapp.web.errors import Conflict
from webapp.web.inputs import Shape


class TrackFile(APIView):
    def find(self, user: User, **where: Any) -> tuple[Recording, Export]:
        """Fetches and authorises."""
        raise TypeError(f"{type(self).__name__} must say which track it writes.")

    @extend_schema(
        parameters=[OpenApiParameter("extension", location="path", enum=list(WRITERS))],
        responses={(200, writer.content_type): bytes for writer in WRITERS.values()},
    )
    def get(self, request: Request, extension: str, **where: Any) -> HttpResponse:
        if extension not in WRITERS:
            raise Http404
        (recording, export), writer = self.find(caller(request), **where), WRITERS[extension]
        content = writer.write(export)
        which = " ".join(str(value) for name, value in where.items() if name != "recording_id")
        audit.record(caller(request), "exported", recording, study_id=recording.study.id, detail=f"{which}.{extension}")
        return download(
            content, name=f"{export.recording}-{export.rater}.{extension}", content_type=writer.content_type
        )


class MethodFile(TrackFile):
    def find(self, user: User, **where: Any) -> tuple[Recording, Export]:
        recording = get_unblinded_recording(user, where["recording_id"])
        return recording, tracks.of_run(get_object_or_404(recording.runs, method=where["method"], current=True))


class RunFile(TrackFile):
    def find(self, user: User, **where: Any) -> tuple[Recording, Export]:
        run = get_run(user, where["run_id"])
        return run.recording, tracks.of_run(run)


class ImportedFile(TrackFile):
    def find(self, user: User, **where: Any) -> tuple[Recording, Export]:
        imported = get_rater_track(user, where["rater_track_id"])
        return imported.recording, tracks.of_imported(imported)


class RoundFile(TrackFile):
    """`rater` is `scorer-N`, `majority`, `em` or `adjudicated`."""

    def find(self, user: User, **where: Any) -> tuple[Recording, Export]:
        recording = get_unblinded_recording(user, where["recording_id"])
        return recording, tracks.of_round(recording, get_unblinded_round(user, where["round_id"]), where["rater"])


class SignalsQuery(Shape):
    method = serializers.ChoiceField(list(METHODS), required=False, help_text="Whose labels. Default: the leading one.")


class SignalsFile(APIView):
    @extend_schema(parameters=[SignalsQuery], responses={(200, "application/octet-stream"): bytes})
    def get(self, request: Request, recording_id: UUID) -> HttpResponse:
        recording = get_unblinded_recording(caller(request), recording_id)
        method = SignalsQuery.checked(request.query_params).get("method")
        run = next((run for run in current_runs(recording) if method in (None, run.method)), None)
        if run is None:
            raise Conflict(f"The recording has no track of {method or 'any method'}.")
        content = signals_as_edf(working_copy.read_all(recording), run.track)
        audit.record(caller(request), "exported", recording, study_id=recording.study.id, detail="signals.edf")
        return download(content, name=f"{tracks.file_stem(recording)}.edf", content_type="application/octet-stream")
