"""Keeps child processes running, and makes sure that none outlives its parent."""

import logging
import os
import signal
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass, field

_GRACE_S = 5
# Each child leads a process group with this guard in it. The guard's standard input is a pipe from the supervisor,
# which closes however the supervisor ends, even by `kill -9`; the guard then ends the whole group.
_GUARDED = 'exec 3<&0 </dev/null; (trap "" TERM; cat <&3 >/dev/null; kill -KILL 0) & exec "$@" 3<&-'

logger = logging.getLogger(__name__)


@dataclass
class Child:
    name: str
    command: list[str]
    stop_signal: signal.Signals = signal.SIGTERM
    process: subprocess.Popen[bytes] = field(init=False)

    def start(self) -> None:
        self.process = subprocess.Popen(
            ["sh", "-c", _GUARDED, "sh", *self.command], stdin=subprocess.PIPE, start_new_session=True
        )

    def end_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()


class Supervisor:
    def __init__(self) -> None:
        self.children: list[Child] = []

    def start(self, child: Child) -> None:
        child.start()
        self.children.append(child)

    def restart_the_dead(self) -> None:
        for child in self.children:
            if child.process.poll() is not None:
                logger.warning("The %s stopped with status %s; restarting it.", child.name, child.process.returncode)
                child.end_group()
                child.start()

    def stop(self) -> None:
        """A job that is cut short here is taken up again at the next start."""
        for child in self.children:
            child.process.send_signal(child.stop_signal)
        deadline = time.monotonic() + _GRACE_S
        for child in self.children:
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(0, deadline - time.monotonic()))
            child.end_group()
