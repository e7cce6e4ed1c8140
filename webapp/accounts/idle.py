"""Ends a sign-in that has been idle. It lasts `SESSION_COOKIE_AGE` from its last save, and use saves it again."""

import time

from django.http import HttpRequest, HttpResponseBase

from webapp.web.middleware import Handler

_SAVE_EVERY_S = 30


def prolong_while_used(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        # A page that polls by itself is no sign of a person.
        used = request.user.is_authenticated and "X-Refresh" not in request.headers
        if used and time.time() - request.session.get("used_at", 0) > _SAVE_EVERY_S:
            request.session["used_at"] = time.time()
        return get_response(request)

    return middleware
