from uuid import UUID

from django.core.files.storage import default_storage
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.reports.archive import services
from webapp.reports.models import Archive
from webapp.studies.access import STUDY_READERS, get_study
from webapp.web.errors import Conflict


class ArchiveOut(serializers.ModelSerializer[Archive]):
    size = serializers.IntegerField(source="file.size", allow_null=True)
    sha256 = serializers.CharField(source="file.sha256", allow_null=True)

    class Meta:
        model = Archive
        fields = ["id", "status", "progress", "error", "created_at", "size", "sha256"]


class Archives(APIView):
    @extend_schema(request=None, responses={201: ArchiveOut})
    def post(self, request: Request, study_id: UUID) -> Response:
        started = services.start_archive(caller(request), get_study(caller(request), study_id, STUDY_READERS))
        return Response(ArchiveOut(started).data, status=201)


class OneArchive(APIView):
    @extend_schema(responses=ArchiveOut)
    def get(self, request: Request, archive_id: UUID) -> Response:
        return Response(ArchiveOut(services.get_archive(caller(request), archive_id)).data)


class ArchiveFile(APIView):
    @extend_schema(responses={(200, "application/zip"): bytes})
    def get(self, request: Request, archive_id: UUID) -> FileResponse:
        archive = services.get_archive(caller(request), archive_id)
        if archive.file is None:
            raise Conflict(archive.error or "The archive is still being built.")
        if services.holds_a_deleted_recording(archive):
            raise Conflict("A recording has been deleted since this archive was built. Build a new one.")
        services.reveal_all_labels(caller(request), archive.study)
        audit.record(caller(request), "exported", archive, study_id=archive.study_id, detail="study.zip")
        content = default_storage.open(archive.file.name)
        return FileResponse(content, as_attachment=True, filename="study.zip", content_type="application/zip")
