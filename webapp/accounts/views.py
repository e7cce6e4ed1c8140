from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from webapp.accounts.authentication import caller
from webapp.accounts.services import totp_of


@login_required
def account(request: HttpRequest) -> HttpResponse:
    user = caller(request)
    tokens = user.tokens.filter(expires_at__gt=timezone.now()).order_by("created_at")
    return render(request, "accounts/account.html", {"tokens": tokens, "has_totp": totp_of(user).exists()})
