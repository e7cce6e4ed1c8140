from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.agreement.services import agreement_of
from webapp.scoring.access import get_unblinded_round


class Agreement(APIView):
    @extend_schema(responses={200: dict[str, Any], 202: dict[str, str]})
    def get(self, request: Request, round_id: UUID) -> Response:
        result = agreement_of(get_unblinded_round(caller(request), round_id))
        return Response(result) if result else Response({"detail": "Being computed. Ask again shortly."}, status=202)
