"""How errors are answered. Each has a `detail` that a person can read."""

import logging
from collections.abc import Iterator
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response

from analysis.errors import InputError
from webapp.web.outages import is_out_of_room, is_outage

_NOT_FOUND = {"detail": "Not found."}

logger = logging.getLogger(__name__)


class Conflict(Exception):
    """The request is well formed, but the object is not in a state that allows it."""


def _sentences(detail: object, field: str = "") -> Iterator[str]:
    if isinstance(detail, dict):
        for key, value in detail.items():
            yield from _sentences(value, field if key == "non_field_errors" else f"{field}.{key}".lstrip("."))
    elif isinstance(detail, list):
        for value in detail:
            yield from _sentences(value, field)
    else:
        yield f"{field}: {detail}" if field else str(detail)


def answer_error(error: Exception, context: dict[str, Any]) -> Response | None:
    # Imported late: DRF's views load the authentication classes, which need the models.
    from rest_framework.views import exception_handler

    if isinstance(error, Http404):
        return Response(_NOT_FOUND, status=404)
    if isinstance(error, InputError | Conflict):
        return Response({"detail": str(error)}, status=409 if isinstance(error, Conflict) else 400)
    if isinstance(error, ValidationError):
        return Response({"detail": " ".join(_sentences(error.detail)), "fields": error.detail}, status=400)
    if is_outage(error):
        logger.error("A request met an outage.", exc_info=error)
        full = is_out_of_room(error)
        cause = "The server's disk is full" if full else "The database or the storage is away, or its disk is full"
        detail = f"{cause}, so nothing was saved. Try again later, and tell the portal's operator."
        return Response({"detail": detail}, status=507 if full else 503)
    return exception_handler(error, context)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(_NOT_FOUND, status=404)
    return render(request, "404.html", status=404)
