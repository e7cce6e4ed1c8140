"""The tus 1.0 protocol, with its creation, expiration, checksum and termination extensions."""

import base64
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils.http import http_date
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.exceptions import APIException, UnsupportedMediaType
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.errors import InputError
from analysis.formats.limits import OverLimit
from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.recordings import access, uploads
from webapp.recordings import serializers as shapes
from webapp.recordings.models import Upload
from webapp.studies.access import UPLOADERS, get_subject
from webapp.studies.lists import StudyScopedList

VERSION = "1.0.0"
PART_TYPE = "application/offset+octet-stream"


def _header(name: str, description: str, *, required: bool = True, **more: Any) -> OpenApiParameter:
    return OpenApiParameter(name, more.pop("type", str), "header", required, description, **more)


def _refusals(**causes: str) -> dict[int, OpenApiResponse]:
    causes = {"s412": "The Tus-Resumable header is missing, or names another version.", **causes}
    return {int(status[1:]): OpenApiResponse(shapes.Refusal, cause) for status, cause in causes.items()}


_RESUMABLE = _header("Tus-Resumable", "The protocol's version.", enum=[VERSION])


class OtherVersion(APIException):
    status_code = 412
    default_detail = f"Send the header Tus-Resumable: {VERSION}."


class _Tus(APIView):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.method == "POST":  # For clients, and proxies, that cannot send PATCH or DELETE.
            request.method = request.headers.get("X-HTTP-Method-Override", "POST").upper()
        response = super().dispatch(request, *args, **kwargs)
        response["Tus-Resumable"] = response["Tus-Version"] = VERSION
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        speaks_tus = request.method in ("POST", "HEAD", "PATCH", "DELETE") and request.method in self.allowed_methods
        if speaks_tus and request.headers.get("Tus-Resumable") != VERSION:
            raise OtherVersion

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, uploads.ChecksumMismatch | OverLimit):
            return Response({"detail": str(exc)}, status=413 if isinstance(exc, OverLimit) else 460)
        return super().handle_exception(exc)

    def options(self, request: Any, *args: Any, **kwargs: Any) -> Response:
        offer = {
            "Tus-Extension": "creation,expiration,checksum,termination",
            "Tus-Checksum-Algorithm": ",".join(uploads.ALGORITHMS),
            "Tus-Max-Size": str(settings.MAX_UPLOAD_BYTES),
        }
        return Response(status=204, headers=offer)


def _count(request: Request, header: str) -> int:
    text = request.headers.get(header, "")
    if not (text.isascii() and text.isdecimal() and len(text) < 19):
        raise InputError(f"Send the header {header}, with a number of bytes.")
    return int(text)


def _metadata(request: Request) -> dict[str, Any]:
    pairs = [pair.strip().partition(" ") for pair in request.headers.get("Upload-Metadata", "").split(",")]
    try:
        values = {key: base64.b64decode(value, validate=True).decode() for key, _, value in pairs}
    except ValueError:
        raise InputError("Upload-Metadata must list keys, each with its UTF-8 text in Base64.") from None
    return shapes.UploadMetadata.checked({"filename": values.get("name", "recording"), **values})


def _checksum(request: Request) -> uploads.Checksum | None:
    if "Upload-Checksum" not in request.headers:
        return None
    algorithm, _, digest = request.headers["Upload-Checksum"].partition(" ")
    try:
        if algorithm in uploads.ALGORITHMS:
            return uploads.Checksum(algorithm, base64.b64decode(digest, validate=True))
    except ValueError:
        raise InputError("Upload-Checksum must give its digest in Base64.") from None
    raise InputError(f"Upload-Checksum must name one of {', '.join(uploads.ALGORITHMS)}.")


def _state(upload: Upload) -> dict[str, str]:
    return {
        "Upload-Offset": str(upload.offset),
        "Upload-Length": str(upload.length),
        "Upload-Expires": http_date(upload.expires_at.timestamp()),
        "Cache-Control": "no-store",
        **({"Eupnea-Recording": str(upload.recording_id)} if upload.recording_id else {}),
    }


class Uploads(_Tus, StudyScopedList):
    """Lists the caller's unfinished uploads, and begins one."""

    serializer_class = shapes.UploadOut
    study_field = "subject__site__study"

    def visible(self, user: User) -> QuerySet[Upload]:
        return access.uploads_for(user).filter(recording=None).prefetch_related("parts__file")

    @extend_schema(
        request=None,
        parameters=[
            _RESUMABLE,
            _header("Upload-Length", "The file's size in bytes.", type=int),
            _header("Upload-Metadata", "`subject`, and optionally `filename` and the file's `sha256` in hex."),
        ],
        responses={201: shapes.UploadOut, **_refusals(s413="The file is over the limit.")},
    )
    def post(self, request: Request) -> Response:
        user, length, data = caller(request), _count(request, "Upload-Length"), _metadata(request)
        subject = get_subject(user, data["subject"], UPLOADERS)
        upload = uploads.begin(user, subject, file_name=data["filename"], length=length, sha256=data["sha256"])
        path = reverse("api:upload", args=[upload.id])
        location = settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
        return Response(shapes.UploadOut(upload).data, status=201, headers={"Location": location, **_state(upload)})


class OneUpload(_Tus):
    @extend_schema(responses=shapes.UploadOut)
    def get(self, request: Request, upload_id: UUID) -> Response:
        return Response(shapes.UploadOut(access.get_upload(caller(request), upload_id)).data)

    def head(self, request: Request, upload_id: UUID) -> Response:
        upload = access.get_upload(caller(request), upload_id)
        known = {"subject": str(upload.subject_id), "filename": upload.file_name, "sha256": upload.sha256}
        metadata = ",".join(f"{key} {base64.b64encode(text.encode()).decode()}" for key, text in known.items() if text)
        return Response(headers={**_state(upload), "Upload-Metadata": metadata})

    @extend_schema(
        request={PART_TYPE: bytes},
        parameters=[
            _RESUMABLE,
            _header("Upload-Offset", "Where the part begins.", type=int),
            _header("Upload-Checksum", "An algorithm, a space, and the part's digest in Base64.", required=False),
        ],
        responses={
            204: None,
            **_refusals(s409="The offset is not the upload's.", s415="Wrong type.", s460="The checksum differs."),
        },
    )
    def patch(self, request: Request, upload_id: UUID) -> Response:
        upload = access.get_upload(caller(request), upload_id)
        if request.content_type.partition(";")[0].strip() != PART_TYPE:
            raise UnsupportedMediaType(request.content_type, f"Send the part as {PART_TYPE}.")
        offset, checksum = _count(request, "Upload-Offset"), _checksum(request)
        return Response(
            status=204, headers=_state(uploads.append(upload, request.read, offset=offset, checksum=checksum))
        )

    @extend_schema(parameters=[_RESUMABLE], responses={204: None, **_refusals(s409="It is being imported.")})
    def delete(self, request: Request, upload_id: UUID) -> Response:
        uploads.abandon(access.get_upload(caller(request), upload_id))
        return Response(status=204)
