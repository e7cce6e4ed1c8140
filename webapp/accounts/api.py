from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.accounts.models import ApiToken
from webapp.accounts.services import TOKEN_DAYS, issue_token
from webapp.web.inputs import Shape


class NewToken(Shape):
    name = serializers.CharField(max_length=100)
    days = serializers.IntegerField(min_value=1, max_value=365, default=TOKEN_DAYS)


class TokenOut(serializers.ModelSerializer[ApiToken]):
    token = serializers.CharField(required=False, help_text="The secret. It is given only once.")

    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at", "expires_at", "token"]


class Tokens(ListAPIView[ApiToken]):
    serializer_class = TokenOut

    def get_queryset(self) -> QuerySet[ApiToken]:
        return caller(self.request).tokens.filter(expires_at__gt=timezone.now()).order_by("created_at", "id")

    @extend_schema(request=NewToken, responses={201: TokenOut})
    def post(self, request: Request) -> Response:
        """A token that is made with a token ends no later than that one."""
        until = request.auth.expires_at if isinstance(request.auth, ApiToken) else None
        token, secret = issue_token(caller(request), until=until, **NewToken.checked(request.data))
        return Response({**TokenOut(token).data, "token": secret}, status=201)


class OneToken(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, token_id: UUID) -> Response:
        get_object_or_404(caller(request).tokens, id=token_id).delete()
        return Response(status=204)
