"""eupnea health: whether one part of the portal is alive on this machine, for a container's health check."""

import http.client
import time
from argparse import Namespace

from analysis.errors import InputError
from webapp.cli.portal import use_data_dir
from webapp.config import environment

_STALE_S = 60


def _web_is_alive(port: int) -> bool:
    """It is judged by the database alone: pages still work while the broker or the workers are away."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=10)
    connection.request("GET", "/healthz")
    return b'"database": true' in connection.getresponse().read()


def _is_beating(part: str) -> bool:
    beat = environment.heartbeat(part)
    return beat.exists() and time.time() - beat.stat().st_mtime < _STALE_S


def run(options: Namespace) -> None:
    use_data_dir(options.data_dir)
    if not (_web_is_alive(options.port) if options.part == "web" else _is_beating(options.part)):
        raise InputError(f"The {options.part} process is not well. Read its log.")
