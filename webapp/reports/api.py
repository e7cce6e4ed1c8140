from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from analysis.formats.annotations.csv_track import track_as_csv
from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.reports.recording_report import recording_pdf
from webapp.results.access import get_unblinded_recording
from webapp.web.downloads import download


class TrackFile(APIView):
    @extend_schema(responses={(200, "text/csv"): str})
    def get(self, request: Request, recording_id: UUID, method: str) -> HttpResponse:
        recording = get_unblinded_recording(caller(request), recording_id)
        run = get_object_or_404(recording.runs, method=method, current=True)
        audit.record(caller(request), "exported", recording, study_id=recording.study.id, detail=f"{method}.csv")
        name = f"{recording.subject.code}-{recording.number}-{method}.csv"
        return download(track_as_csv(run.track), name=name, content_type="text/csv; charset=utf-8")


class RecordingReport(APIView):
    @extend_schema(responses={(200, "application/pdf"): bytes})
    def get(self, request: Request, recording_id: UUID) -> HttpResponse:
        recording = get_unblinded_recording(caller(request), recording_id)
        pdf = recording_pdf(recording)
        audit.record(caller(request), "exported", recording, study_id=recording.study.id, detail="report.pdf")
        return download(pdf, name=f"{recording.subject.code}-{recording.number}.pdf", content_type="application/pdf")
