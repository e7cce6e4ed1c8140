from uuid import UUID

from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.http import FileResponse, Http404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.recordings import access, services, working_copy
from webapp.recordings import serializers as shapes
from webapp.recordings.models import Recording
from webapp.studies.access import UPLOADERS, get_subject
from webapp.studies.lists import StudyScopedList


class Recordings(StudyScopedList):
    serializer_class = shapes.RecordingOut
    study_field = "subject__site__study"

    def visible(self, user: User) -> QuerySet[Recording]:
        return access.recordings_for(user)

    @extend_schema(request={"multipart/form-data": shapes.NewRecording}, responses={201: shapes.RecordingOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewRecording.checked(request.data)
        subject, file = get_subject(user, data["subject"], UPLOADERS), data["file"]
        recording = services.add_recording(user, subject, file, file_name=file.name, size=file.size)
        return Response(shapes.RecordingOut(access.get_recording(user, recording.id)).data, status=201)


class OneRecording(APIView):
    @extend_schema(responses=shapes.RecordingOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        return Response(shapes.RecordingOut(access.get_recording(caller(request), recording_id)).data)


class Channels(APIView):
    @extend_schema(request=shapes.ChannelChoice, responses=shapes.RecordingOut)
    def put(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_recording(caller(request), recording_id, UPLOADERS)
        services.choose_channels(caller(request), recording, **shapes.ChannelChoice.checked(request.data))
        return Response(shapes.RecordingOut(recording).data)


class Signals(APIView):
    @extend_schema(parameters=[shapes.TimeWindow], responses=shapes.SignalsOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_recording(caller(request), recording_id)
        times = shapes.TimeWindow.checked(request.query_params)
        window = working_copy.read_window(recording, times["start"], times["end"])
        signals = {role: working_copy.as_json(x, recording.scales.get(role, 100)) for role, x in window.signals.items()}
        return Response(vars(window) | {"scales": recording.scales, "signals": signals})


class Original(APIView):
    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    def get(self, request: Request, recording_id: UUID) -> FileResponse:
        recording = access.get_recording(caller(request), recording_id, UPLOADERS)
        if recording.original is None:
            raise Http404
        audit.record(caller(request), "exported", recording, study_id=recording.study.id, detail="original")
        file = default_storage.open(recording.original.name)
        return FileResponse(
            file, as_attachment=True, filename=recording.file_name, content_type="application/octet-stream"
        )
