from uuid import UUID

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.audit.models import Entry
from webapp.governance import deletion, log, rules
from webapp.recordings.models import Recording
from webapp.studies.access import COORDINATORS, UPLOADERS, get_study, get_subject
from webapp.studies.lists import StudyScopedList
from webapp.web.inputs import Shape


class EntryOut(serializers.ModelSerializer[Entry]):
    class Meta:
        model = Entry
        fields = log.COLUMNS


@extend_schema_view(get=extend_schema(parameters=[log.LogQuery]))
class Log(ListAPIView[Entry]):
    serializer_class = EntryOut

    def get_queryset(self) -> QuerySet[Entry]:
        study = get_study(caller(self.request), self.kwargs["study_id"], COORDINATORS)
        return log.entries_of(study, self.request.query_params)


class LogFile(APIView):
    @extend_schema(parameters=[log.LogQuery], responses={(200, "text/csv"): str})
    def get(self, request: Request, study_id: UUID) -> StreamingHttpResponse:
        study = get_study(caller(request), study_id, COORDINATORS)
        lines = log.csv_lines(log.entries_of(study, request.query_params))
        audit.record(caller(request), "exported", study, study_id=study.id, detail="audit.csv")
        headers = {"Content-Disposition": 'attachment; filename="audit.csv"'}
        return StreamingHttpResponse(lines, content_type="text/csv; charset=utf-8", headers=headers)


class SignInRule(Shape):
    requires_totp = serializers.BooleanField()


class SignIn(APIView):
    @extend_schema(request=SignInRule, responses=SignInRule)
    def put(self, request: Request, study_id: UUID) -> Response:
        study, asked = get_study(caller(request), study_id, COORDINATORS), SignInRule.checked(request.data)
        rules.require_totp(caller(request), study, required=asked["requires_totp"])
        return Response(asked)


class DeletedOut(Shape):
    id = serializers.UUIDField()
    title = serializers.CharField()
    deleted_at = serializers.DateTimeField()


class Deleted(StudyScopedList):
    serializer_class = DeletedOut
    study_field = "subject__site__study"

    def visible(self, user: User) -> QuerySet[Recording]:
        return deletion.deleted_recordings(user)


class Restoration(APIView):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, recording_id: UUID) -> Response:
        deletion.restore_recording(caller(request), deletion.get_deleted_recording(caller(request), recording_id))
        return Response(status=204)


class Confirmation(Shape):
    code = serializers.CharField(help_text="The subject's code, repeated.")


class Erasure(APIView):
    @extend_schema(request=Confirmation, responses={204: None})
    def post(self, request: Request, subject_id: UUID) -> Response:
        subject = get_subject(caller(request), subject_id, UPLOADERS)
        deletion.erase_subject(caller(request), subject, **Confirmation.checked(request.data))
        return Response(status=204)
