"""eupnea web: the web server alone."""

import logging
import signal
import socket
from argparse import Namespace
from typing import Any

from analysis.errors import InputError
from webapp.cli.portal import open_portal


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), backlog=1024)
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot listen on port {port} ({error}). Choose another with --port.") from error


def web_server(listener: socket.socket) -> Any:
    from django.conf import settings
    from waitress import create_server

    from webapp.config.wsgi import application

    logging.captureWarnings(True)
    headers = {"x-forwarded-for", "x-forwarded-proto"}
    proxy = (
        {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": headers} if settings.TRUSTED_PROXY else {}
    )
    return create_server(
        application,
        sockets=[listener],
        threads=settings.WEB_THREADS,
        connection_limit=500,
        asyncore_use_poll=True,
        max_request_body_size=settings.MAX_UPLOAD_BYTES + 2**20,
        **proxy,
    )


def run(options: Namespace) -> None:
    open_portal(options.data_dir)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    web_server(listen(options.host, options.port)).run()
