"""Bounds how fast one account may call the API."""

import time

from django.conf import settings
from django.core.cache import cache
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle


class EachMinute(BaseThrottle):
    """One counter for each account and minute. DRF's own throttles rewrite a list of all recent calls each time."""

    def allow_request(self, request: Request, view: object) -> bool:
        if not request.user.is_authenticated:
            return True
        key = f"calls:{request.user.pk}:{int(time.time()) // 60}"
        try:
            return bool(cache.incr(key) <= settings.API_CALLS_A_MINUTE)
        except ValueError:  # The minute's first call.
            cache.add(key, 1, 120)
            return True

    def wait(self) -> float:
        return 60 - time.time() % 60
