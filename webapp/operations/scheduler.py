"""The work that is done by the clock. Two schedulers at once do no harm."""

import logging
import time
from collections.abc import Callable
from typing import NoReturn

from django.db import close_old_connections

from webapp.accounts.sessions import SessionStore
from webapp.files.leftovers import sweep
from webapp.governance.deletion import purge_deleted
from webapp.jobs.services import recover
from webapp.recordings.uploads import remove_expired

_TICK_S = 1.0
_EVERY_S: dict[Callable[[], object], float] = {
    recover: 0,
    sweep: 10,
    purge_deleted: 600,
    remove_expired: 600,
    SessionStore.clear_expired: 3600,
}

logger = logging.getLogger(__name__)


def run_forever(on_tick: Callable[[], None]) -> NoReturn:
    due = dict.fromkeys(_EVERY_S, 0.0)
    while True:
        time.sleep(_TICK_S)
        on_tick()
        for task in (task for task in due if due[task] <= time.monotonic()):
            due[task] = time.monotonic() + _EVERY_S[task]
            try:
                close_old_connections()
                task()
            except Exception:
                logger.exception("The scheduler could not run %s.", task.__name__)
