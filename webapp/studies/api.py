from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.formats.subjects import read_subjects
from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.files.services import received_path
from webapp.studies import access, members, services
from webapp.studies import serializers as shapes
from webapp.studies.invitation_mail import send_invitation
from webapp.studies.listing import SubjectQuery
from webapp.studies.lists import SearchableList, StudyScopedList
from webapp.studies.models import Membership, Site, Study, Subject
from webapp.studies.subject_import import import_subjects


class Studies(StudyScopedList):
    serializer_class = shapes.StudyOut
    study_field = "id"

    def visible(self, user: User) -> QuerySet[Study]:
        return access.studies_for(user)

    @extend_schema(request=shapes.NewStudy, responses={201: shapes.StudyOut})
    def post(self, request: Request) -> Response:
        study = services.create_study(caller(request), **shapes.NewStudy.checked(request.data))
        return Response(shapes.StudyOut(study).data, status=201)


class OneStudy(APIView):
    @extend_schema(responses=shapes.StudyOut)
    def get(self, request: Request, study_id: UUID) -> Response:
        return Response(shapes.StudyOut(access.get_study(caller(request), study_id)).data)

    @extend_schema(request=shapes.StudySettings, responses=shapes.StudyOut)
    def patch(self, request: Request, study_id: UUID) -> Response:
        study = access.get_study(caller(request), study_id, access.COORDINATORS)
        services.change_study(caller(request), study, **shapes.StudySettings.checked(request.data))
        return Response(shapes.StudyOut(study).data)


class Sites(StudyScopedList):
    serializer_class = shapes.SiteOut

    def visible(self, user: User) -> QuerySet[Site]:
        return access.sites_for(user)

    @extend_schema(request=shapes.NewSite, responses={201: shapes.SiteOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewSite.checked(request.data)
        site = services.create_site(user, access.get_study(user, data["study"], access.COORDINATORS), name=data["name"])
        return Response(shapes.SiteOut(site).data, status=201)


class OneSite(APIView):
    @extend_schema(responses=shapes.SiteOut)
    def get(self, request: Request, site_id: UUID) -> Response:
        return Response(shapes.SiteOut(access.get_site(caller(request), site_id)).data)


class Memberships(StudyScopedList):
    serializer_class = shapes.MembershipOut

    def visible(self, user: User) -> QuerySet[Membership]:
        return access.managed_memberships(user)

    @extend_schema(request=shapes.NewMembership, responses={201: shapes.MembershipOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewMembership.checked(request.data)
        study = access.get_study(user, data["study"], access.COORDINATORS)
        site = access.get_site(user, data["site"]) if data["site"] else None
        added = members.add_member(user, study, email=data["email"], role=data["role"], site=site)
        link = added.invitation_secret and send_invitation(request, added.membership, added.invitation_secret)
        return Response({**shapes.MembershipOut(added.membership).data, "invitation_url": link}, status=201)


class OneMembership(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, membership_id: UUID) -> Response:
        members.remove_member(caller(request), access.get_membership(caller(request), membership_id))
        return Response(status=204)


class Subjects(SearchableList):
    serializer_class = shapes.SubjectOut
    query = SubjectQuery

    def visible(self, user: User) -> QuerySet[Subject]:
        return access.subjects_for(user)

    @extend_schema(parameters=[SubjectQuery])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.list(request)

    @extend_schema(request=shapes.NewSubject, responses={201: shapes.SubjectOut})
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.NewSubject.checked(request.data)
        subject = services.create_subject(user, access.get_site(user, data.pop("site"), access.UPLOADERS), **data)
        return Response(shapes.SubjectOut(subject).data, status=201)


class SubjectImport(APIView):
    @extend_schema(request={"multipart/form-data": shapes.SubjectFile}, responses=shapes.SubjectImportOut)
    def post(self, request: Request) -> Response:
        user, data = caller(request), shapes.SubjectFile.checked(request.data)
        site = access.get_site(user, data["site"], access.UPLOADERS)
        with received_path(data["file"]) as path:
            table = read_subjects(path, decimal_mark=data["decimal_mark"] or None)
        return Response(shapes.SubjectImportOut(import_subjects(user, site, table, overwrite=data["overwrite"])).data)


class OneSubject(APIView):
    @extend_schema(responses=shapes.SubjectOut)
    def get(self, request: Request, subject_id: UUID) -> Response:
        return Response(shapes.SubjectOut(access.get_subject(caller(request), subject_id)).data)
