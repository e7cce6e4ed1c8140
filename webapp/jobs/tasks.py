"""What runs inside a Celery worker."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from celery.signals import worker_ready
from django.conf import settings
from django.db import DatabaseError, close_old_connections, connection
from redis import RedisError

from webapp.jobs import broker, services
from webapp.jobs.kinds import Claim

_BEAT_S = 3

logger = logging.getLogger(__name__)


@contextmanager
def _renewing(held: Claim) -> Iterator[None]:
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(_BEAT_S):
            try:
                services.renew(held)
            except DatabaseError:
                logger.warning("Could not renew the lease of job %s.", held.job.id)
            finally:
                connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def run_job(job_id: str) -> None:
    close_old_connections()
    services.run(job_id, keep_alive=_renewing)


def _announce(queues: list[str]) -> None:
    while True:
        with suppress(RedisError, OSError):
            for queue in queues:
                broker.client().set(broker.worker_key(queue), 1, ex=4 * _BEAT_S)
            settings.WORKER_HEARTBEAT.touch()
        time.sleep(_BEAT_S)


def _on_ready(sender: Any, **_: Any) -> None:
    threading.Thread(target=_announce, args=[list(sender.app.amqp.queues.consume_from)], daemon=True).start()


logging.captureWarnings(True)
broker.app.task(name=broker.TASK)(run_job)
worker_ready.connect(_on_ready)
