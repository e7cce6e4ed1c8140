from typing import Any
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
from webapp.recordings import access, channel_step, originals, services, working_copy
from webapp.recordings import serializers as shapes
from webapp.recordings.listing import RecordingQuery
from webapp.recordings.models import Recording
from webapp.studies.access import UPLOADERS, get_subject
from webapp.studies.lists import SearchableList


class Recordings(SearchableList):
    serializer_class = shapes.RecordingOut
    query = RecordingQuery

    def visible(self, user: User) -> QuerySet[Recording]:
        return access.with_duplicates(access.recordings_for(user), user)

    @extend_schema(parameters=[RecordingQuery])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.list(request)

    @extend_schema(request={"multipart/form-data": shapes.NewRecording}, responses={201: shapes.RecordingOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewRecording.checked(request.data)
        subject, given = get_subject(user, data["subject"], UPLOADERS), request.FILES.getlist("file")
        services.check_size(size := sum(file.size for file in given))
        if len(given) == 1:
            recording = services.add_recording(user, subject, given[0], file_name=given[0].name, size=size)
        else:
            with originals.bundled([(file.name, file.size, file) for file in given]) as bundle:
                recording = services.add_recording(user, subject, bundle, file_name=f"{given[0].name}.tar", size=size)
        return Response(shapes.RecordingOut(access.get_recording(user, recording.id)).data, status=201)


class OneRecording(APIView):
    @extend_schema(responses=shapes.RecordingOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        return Response(shapes.RecordingOut(access.get_recording(caller(request), recording_id)).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, recording_id: UUID) -> Response:
        services.delete_recording(caller(request), access.get_recording(caller(request), recording_id, UPLOADERS))
        return Response(status=204)


class Channels(APIView):
    @extend_schema(responses=shapes.ChannelsOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_recording(caller(request), recording_id, UPLOADERS)
        audit.record_view(caller(request), recording, study_id=recording.study.id, detail="channels")
        choice = {name: getattr(recording, name) for name in ("channels", "rate_hz", "flipped")}
        return Response({"file_channels": channel_step.channels_with_previews(recording), **choice})

    @extend_schema(request=shapes.ChannelChoice, responses=shapes.RecordingOut)
    def put(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_recording(caller(request), recording_id, UPLOADERS)
        channel_step.choose_channels(caller(request), recording, **shapes.ChannelChoice.checked(request.data))
        return Response(shapes.RecordingOut(recording).data)


class Layout(APIView):
    @extend_schema(request=shapes.LayoutChoice, responses=shapes.RecordingOut)
    def put(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_recording(caller(request), recording_id, UPLOADERS)
        channel_step.describe_layout(caller(request), recording, **shapes.LayoutChoice.checked(request.data))
        return Response(shapes.RecordingOut(recording).data)


class Signals(APIView):
    @extend_schema(parameters=[shapes.TimeWindow], responses=shapes.SignalsOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_recording(caller(request), recording_id)
        times = shapes.TimeWindow.checked(request.query_params)
        audit.record_view(caller(request), recording, study_id=recording.study.id)
        window = working_copy.read_window(recording, times["start"], times["end"])
        signals = {role: working_copy.as_json(x, recording.scales.get(role, 100)) for role, x in window.signals.items()}
        return Response(vars(window) | {"scales": recording.scales, "signals": signals})


class Original(APIView):
    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    def get(self, request: Request, recording_id: UUID) -> FileResponse:
        recording = access.get_recording(caller(request), recording_id, UPLOADERS)
        if recording.label_files.exists():  # They may have come in this very file.
            recording = access.get_unblinded_recording(caller(request), recording_id, UPLOADERS)
        if recording.original is None:
            raise Http404
        audit.record(caller(request), "exported", recording, study_id=recording.study.id, detail="original")
        file = default_storage.open(recording.original.name)
        return FileResponse(
            file, as_attachment=True, filename=recording.file_name, content_type="application/octet-stream"
        )
