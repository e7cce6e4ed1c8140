"""On a running portal: from the upload of a 12 h recording to `ready`, and the viewer's requests after it."""

import tempfile
import time

from benchmarks.machine import describe_machine
from tests.support.files import simulated_edf
from tests.support.server import Server


def main() -> None:
    print(describe_machine())
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        admin = server.add_user("admin@example.org", "--admin")
        _, subject = admin.new_subject()
        for seed in range(3):
            content = simulated_edf(12 * 3600, seed)
            start = time.perf_counter()
            recording = admin.settled(admin.upload(subject, content))
            print(f"From the first byte to {recording['status']}: {time.perf_counter() - start:.1f} s (target 15)")
        window = "start=20000&end=20030"
        for route in ("events/", f"tracks/?{window}", f"statistic/?statistic=phase&{window}", f"frequency/?{window}"):
            start = time.perf_counter()
            admin.get(f"recordings/{recording['id']}/{route}")
            print(f"GET {route}: {1000 * (time.perf_counter() - start):.0f} ms")


if __name__ == "__main__":
    main()
