"""Whether the portal can do its work."""

from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe
from redis import RedisError

from webapp.jobs import broker
from webapp.jobs.kinds import LONG_QUEUE, SHORT_QUEUE
from webapp.jobs.models import Job


def has_worker(queue: str) -> bool:
    try:
        return bool(broker.client().exists(broker.worker_key(queue)))
    except RedisError:
        return False


@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    state = {"database": True, "broker": True, "worker": False}
    try:
        Job.objects.exists()
    except Error:
        state["database"] = False
    try:
        broker.client().ping()
        state["worker"] = all(map(has_worker, (LONG_QUEUE, SHORT_QUEUE)))
    except RedisError:
        state["broker"] = False
    return JsonResponse(state, status=200 if all(state.values()) else 503)
