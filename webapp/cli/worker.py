"""eupnea worker: one Celery worker alone."""

import os
import sys
from argparse import Namespace

from webapp.cli.portal import use_data_dir
from webapp.config import environment


def worker_command(queue: str) -> list[str]:
    celery = [sys.executable, "-P", "-m", "celery", "--quiet", "--app", "webapp.jobs.broker", "worker"]
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    concurrency = environment.whole_number("WORKERS", 1)
    return [*celery, f"--queues={queue}", f"--concurrency={concurrency}", *alone]


def run(options: Namespace) -> None:
    use_data_dir(options.data_dir)
    os.execv(sys.executable, worker_command(options.queue))
