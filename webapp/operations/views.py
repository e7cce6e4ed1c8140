from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.operations import queues


@login_required
def operations(request: HttpRequest) -> HttpResponse:
    return render(request, "operations/operations.html", queues.overview(caller(request)))


class Operations(APIView):
    @extend_schema(responses=dict[str, Any])
    def get(self, request: Request) -> Response:
        return Response(queues.overview(caller(request)))


class Retry(APIView):
    @extend_schema(request=None, responses={201: dict[str, str]})
    def post(self, request: Request, job_id: UUID) -> Response:
        return Response({"id": queues.retry(caller(request), job_id).id}, status=201)
