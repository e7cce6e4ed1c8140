"""Answers that the browser saves as a file."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def download(content: str | bytes, *, name: str, content_type: str) -> HttpResponse:
    """`name` may hold people's text; whatever could be a path, or end the header, is replaced."""
    response = HttpResponse(content, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, re.sub(r"[^\w.+=-]", "_", name)) or ""
    return response
