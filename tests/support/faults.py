"""Harms a server that a test or a benchmark has started."""

import os
import resource
from contextlib import contextmanager, suppress

import psutil
import redis

from tests.support.server import wait_for


def processes(server, word=""):
    """The server's own descendants whose command line has the word."""
    found = []
    for process in psutil.Process(server.process.pid).children(recursive=True):
        with suppress(psutil.Error):
            if word in " ".join(process.cmdline()):
                found.append(process)
    return found


def kill(victims):
    for process in victims:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def kill_everything(server):
    """Only the parent is killed: its children must end by themselves."""
    children = processes(server)
    server.process.kill()
    server.process.wait()

    def is_gone(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    wait_for(lambda: all(map(is_gone, children)), "the children to end")


def broker_of(server):
    (command,) = {
        tuple(process.cmdline())
        for process in processes(server, "--unixsocket")
        if process.name() in ("sh", "dash", "bash")
    }
    return redis.Redis(unix_socket_path=command[command.index("--unixsocket") + 1])


@contextmanager
def stalled(path):
    """Whoever opens the file waits for ever, which holds a job in mid-run on a machine of any speed."""
    aside = path.rename(path.with_suffix(".aside"))
    os.mkfifo(path)
    try:
        yield
    finally:
        aside.replace(path)


@contextmanager
def paused(victims):
    for process in victims:
        process.suspend()
    try:
        yield
    finally:
        for process in victims:
            with suppress(psutil.NoSuchProcess):
                process.resume()


@contextmanager
def no_room(victims, *, beyond_bytes):
    """The kernel refuses these processes' writes past a size, as it would on a full disk. Linux only."""
    for process in victims:
        process.rlimit(resource.RLIMIT_FSIZE, (beyond_bytes, resource.RLIM_INFINITY))
    try:
        yield
    finally:
        for process in victims:
            with suppress(psutil.NoSuchProcess):
                process.rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
