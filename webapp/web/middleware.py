"""What happens around every request."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from rest_framework.exceptions import ValidationError

from analysis.errors import InputError
from webapp.web.errors import Conflict, answer_error
from webapp.web.outages import is_outage

Handler = Callable[[HttpRequest], HttpResponseBase]


def never_stored(get_response: Handler) -> Handler:
    """Keeps study data out of the caches of browsers and proxies."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware


class PageErrors(MiddlewareMixin):
    """Answers a page's bad request with a page that names the cause, as the API does in JSON."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if not (isinstance(error, InputError | Conflict | ValidationError) or is_outage(error)):
            return None
        answer = answer_error(error, {})
        return answer and render(request, "error.html", answer.data, status=answer.status_code)
