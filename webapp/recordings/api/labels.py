"""Imported annotations. Nobody who is still scoring the recording reaches any of these."""

from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.errors import InputError
from analysis.formats.source import Hints
from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.files import services as files
from webapp.recordings import access, label_files
from webapp.recordings import label_serializers as shapes
from webapp.recordings.models import LabelFile, RaterTrack
from webapp.studies.access import UPLOADERS


class LabelFiles(ListAPIView[LabelFile]):
    serializer_class = shapes.LabelFileOut
    queryset = LabelFile.objects.none()

    def get_queryset(self) -> QuerySet[LabelFile]:
        recording = access.get_unblinded_recording(caller(self.request), self.kwargs["recording_id"], UPLOADERS)
        audit.record_view(caller(self.request), recording, study_id=recording.study.id, detail="imported labels")
        return recording.label_files.select_related("rater_track")

    @extend_schema(request={"multipart/form-data": shapes.NewLabelFile}, responses={201: shapes.LabelFileOut})
    def post(self, request: Request, recording_id: UUID) -> Response:
        recording = access.get_unblinded_recording(user := caller(request), recording_id, UPLOADERS)
        data = shapes.NewLabelFile.checked(request.data)
        if "file" in data:
            source = files.received_path(data["file"])
        elif recording.original:
            source = files.local_path(recording.original)
        else:
            raise InputError("The recording's own file is not kept. Choose a file of labels.")
        with source as path:
            hints = Hints(data["rate_hz"], data["decimal_mark"] or None, scorer=data["scorer"] or None)
            added = label_files.add_label_file(user, recording, path, rater=data["rater"], hints=hints)
        return Response(shapes.LabelFileOut(added).data, status=201)


class OneLabelFile(APIView):
    @extend_schema(responses=shapes.LabelFileOut)
    def get(self, request: Request, label_file_id: UUID) -> Response:
        label_file = access.get_label_file(caller(request), label_file_id)
        audit.record_view(caller(request), label_file, study_id=label_file.recording.study.id)
        return Response(shapes.LabelFileOut(label_file).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, label_file_id: UUID) -> Response:
        label_files.remove_label_file(caller(request), access.get_label_file(caller(request), label_file_id))
        return Response(status=204)


class LabelMapping(APIView):
    @extend_schema(request=shapes.MappingChoice, responses=shapes.RaterTrackOut)
    def put(self, request: Request, label_file_id: UUID) -> Response:
        label_file = access.get_label_file(caller(request), label_file_id)
        data = shapes.MappingChoice.checked(request.data)
        data["mapping"] = {pair["label"]: pair["pattern"] for pair in data["mapping"]}
        return Response(shapes.RaterTrackOut(label_files.map_labels(caller(request), label_file, **data)).data)


class RaterTracks(ListAPIView[RaterTrack]):
    serializer_class = shapes.RaterTrackOut
    queryset = RaterTrack.objects.none()

    def get_queryset(self) -> QuerySet[RaterTrack]:
        recording = access.get_unblinded_recording(caller(self.request), self.kwargs["recording_id"])
        audit.record_view(caller(self.request), recording, study_id=recording.study.id, detail="imported labels")
        return recording.rater_tracks.all()
