"""eupnea scheduler: recovers lost jobs and purges what is due."""

import signal
from argparse import Namespace

from webapp.cli.portal import open_portal
from webapp.config import environment


def run(options: Namespace) -> None:
    open_portal(options.data_dir)
    from webapp.operations.scheduler import run_forever

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    run_forever(environment.heartbeat("scheduler").touch)
