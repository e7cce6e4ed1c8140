"""The Celery application, and what is asked of the broker directly."""

import os
from functools import cache

import redis
from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webapp.config.settings")
# Django's checks import every view, which a worker never needs.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

TASK = "eupnea.run_job"

app = Celery("eupnea", include=["webapp.jobs.tasks"])
app.conf.update(
    broker_url=settings.REDIS_URL.replace("unix://", "redis+socket://"),
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_timeout": 5},
    task_ignore_result=True,
    worker_prefetch_multiplier=1,
    worker_redirect_stdouts=False,
    worker_hijack_root_logger=False,
    worker_enable_remote_control=False,
)


@cache
def client() -> redis.Redis:
    return redis.Redis.from_url(settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2)


def worker_key(queue: str) -> str:
    """A key that exists while some worker serves the queue."""
    return f"eupnea:worker:{queue}"


def publish(job_id: str, queue: str) -> None:
    """Fails at once if the broker is away, where Celery's default is to keep the caller waiting."""
    with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
        app.send_task(TASK, [job_id], queue=queue, connection=connection, retry=False)
