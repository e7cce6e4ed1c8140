"""How long after service returns a 12 h recording is ready, for each fault, with no lease cut short. Linux only."""

import tempfile
import time
from collections.abc import Callable
from typing import Any

from benchmarks.machine import describe_machine
from tests.support import faults
from tests.support.files import simulated_edf
from tests.support.server import Server, wait_for

Upload = Callable[[], None]


def _in_mid_analysis(server: Any, upload: Upload) -> None:
    upload()
    wait_for(
        lambda: server.sql("SELECT 1 FROM jobs_job WHERE kind = 'results.analyse' AND status = 'running'"),
        "the analysis",
    )


def _killed_worker(server: Any, upload: Upload) -> None:
    _in_mid_analysis(server, upload)
    faults.kill(faults.processes(server, "--queues=analysis"))


def _killed_server(server: Any, upload: Upload) -> None:
    _in_mid_analysis(server, upload)
    faults.kill_everything(server)
    server.start()


def _killed_broker(server: Any, upload: Upload) -> None:
    with faults.paused(faults.processes(server, "--queues=analysis")):
        upload()
        faults.kill(faults.processes(server, "valkey-server"))


def _flushed_queue(server: Any, upload: Upload) -> None:
    with faults.paused(faults.processes(server, "--queues=analysis")):
        time.sleep(3)  # Until the worker's last request for a message has lapsed.
        upload()
        faults.broker_of(server).flushall()


def _full_disk(server: Any, upload: Upload) -> None:
    with faults.no_room(faults.processes(server, "--queues=analysis"), beyond_bytes=10**7):
        upload()
        wait_for(lambda: server.sql("SELECT 1 FROM jobs_job WHERE excused > 0"), "a write to fail")


def main() -> None:
    print(describe_machine())
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        admin, recordings = server.add_user("admin@example.org", "--admin"), []

        def upload() -> None:
            recordings.append(admin.upload(admin.new_subject()[1], simulated_edf(12 * 3600)))

        for fault in (_killed_worker, _killed_server, _killed_broker, _flushed_queue, _full_disk):
            wait_for(lambda: server.fetch("/healthz")[0] == 200, "the workers")
            fault(server, upload)
            start = time.monotonic()
            status, runs = admin.settled(recordings[-1])["status"], admin.get(f"recordings/{recordings[-1]}/runs/")
            name = fault.__name__.replace("_", " ").strip()
            print(f"{name}: {status} with {runs['count']} tracks after {time.monotonic() - start:.0f} s (target 60)")


if __name__ == "__main__":
    main()
