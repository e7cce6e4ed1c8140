"""Every report as PDF and as a workbook, and each of its charts as a picture."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from analysis.formats.exports.registry import XLSX_TYPE
from webapp.accounts.authentication import caller
from webapp.agreement.api import being_computed
from webapp.audit import services as audit
from webapp.documents.charts import Chart
from webapp.documents.model import Document
from webapp.web.downloads import download
from webapp.web.models import Entity

_TYPES = {"pdf": "application/pdf", "xlsx": XLSX_TYPE, "svg": "image/svg+xml", "png": "image/png"}


@dataclass(frozen=True)
class Report:
    document: Document
    about: Entity
    study_id: UUID
    file_stem: str


Source = Callable[[Request, UUID], Report | UUID]
"""Fetches and authorises. While the figures are being computed, it gives the id of the result to wait for."""


def _content(document: Document, chart_id: str | None, extension: str) -> bytes:
    # Imported late: Matplotlib and Typst take a second to load, which only a download should cost.
    from webapp.documents import pdf, pictures, workbook

    if chart_id is None:
        return pdf.pdf_of(document) if extension == "pdf" else workbook.workbook_of(document)
    if (chart := next((one for one in document.every(Chart) if one.id == chart_id), None)) is None:
        raise Http404
    return pictures.picture_of(chart, extension)


def _view(name: str, source: Source, extension: str, parameters: list[Any]) -> Callable[..., HttpResponseBase]:
    class File(APIView):
        @extend_schema(
            operation_id=f"{name}_{extension}",
            parameters=parameters,
            responses={(200, _TYPES[extension]): bytes, 202: dict[str, str]},
        )
        def get(self, request: Request, chart: str | None = None, **ids: UUID) -> HttpResponseBase:
            if isinstance(report := source(request, ids[f"{name}_id"]), UUID):
                return being_computed(report)
            content, file_name = _content(report.document, chart, extension), f"{chart or 'report'}.{extension}"
            audit.record(caller(request), "exported", report.about, study_id=report.study_id, detail=file_name)
            return download(content, name=f"{report.file_stem}-{file_name}", content_type=_TYPES[extension])

    return File.as_view()


def document_routes(folder: str, name: str, source: Source, *parameters: type | OpenApiParameter) -> list[URLPattern]:
    """Named `NAME-pdf`, `NAME-xlsx`, `NAME-svg` and `NAME-png`."""
    files = {"pdf": "report", "xlsx": "report", "svg": "charts/<slug:chart>", "png": "charts/<slug:chart>"}
    return [
        path(
            f"{folder}/<uuid:{name}_id>/{stem}.{extension}",
            _view(name, source, extension, list(parameters)),
            name=f"{name}-{extension}",
        )
        for extension, stem in files.items()
    ]
