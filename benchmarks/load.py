"""50 simulated scorers on loopback, while recordings are analysed; then two workers against one.

They call as a browser does, with a cookie and a lasting connection.
Under `scripts/with-services` it uses PostgreSQL, and otherwise SQLite.
"""

import http.client
import json
import secrets
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from benchmarks.machine import describe_machine
from tests.support import services
from tests.support.files import simulated_edf
from tests.support.server import Account, Server, wait_for

SCORERS, EVERY_S, SAVES = 50, 2.0, 30
NIGHTS, NIGHT_S = 8, 12 * 3600
_MAKE_SCORERS = f"""
import django; django.setup()
from django.test import Client
from webapp.accounts.services import account_for, issue_token
for number in range({SCORERS}):
    user = account_for(f"simulated-{{number}}@example.org")
    user.vouched = True
    user.save()
    (browser := Client()).force_login(user)
    print(user.email, issue_token(user, name="load")[1], browser.cookies["sessionid"].value)
"""


def _scorers(server: Any) -> list[Any]:
    environment = server.environment | {
        "DJANGO_SETTINGS_MODULE": "webapp.config.settings",
        "EUPNEA_DATA_DIR": str(server.data_dir),
    }
    lines = subprocess.check_output([sys.executable, "-c", _MAKE_SCORERS], env=environment, text=True).splitlines()
    scorers = []
    for email, token, cookie in map(str.split, lines):
        scorers.append(Account(server, email, None, token))
        scorers[-1].cookie = cookie
    return scorers


def _segments(number: int) -> list[dict[str, object]]:
    return [{"onset": 0, "duration": 1 + number / 2, "label": "pause"}, {"onset": 20, "duration": 10, "label": "sigh"}]


def _score(scorer: Any, assignments: list[str], start: float) -> list[tuple[int, float]]:
    """Each request's status and seconds. A late start counts, so that a slow server cannot lighten its own load."""
    outcomes, connection = [], http.client.HTTPConnection("127.0.0.1", scorer.server.port)
    csrf = secrets.token_hex(16)
    cookies = f"sessionid={scorer.cookie}; csrftoken={csrf}"
    headers = {"Cookie": cookies, "X-CSRFToken": csrf, "Content-Type": "application/json"}
    for number, assignment in enumerate(assignments):
        due = start + number * EVERY_S
        time.sleep(max(0, due - time.monotonic()))
        body = json.dumps({"revision": 0, "segments": _segments(number), "done": True}).encode()
        for method, part, content in (("GET", "signals", None), ("PUT", "annotation", body)):
            connection.request(method, f"/api/v1/assignments/{assignment}/{part}/", content, headers)
            (response := connection.getresponse()).read()
            outcomes.append((response.status, time.monotonic() - due))
            due = time.monotonic()
    return outcomes


def _unfinished_jobs(server: Any) -> int:
    time.sleep(0.3)  # Each look opens a database connection, which must not add to the load.
    return int(server.sql("SELECT count(*) FROM jobs_job WHERE status IN ('queued', 'running')")[0][0])


def _analyse_all(admin: Any, study: str) -> float:
    start = time.monotonic()
    admin.call("PATCH", f"studies/{study}/models/", {"method": "aurea"})
    wait_for(lambda: not _unfinished_jobs(admin.server), "the analyses")
    return time.monotonic() - start


def _under_load(admin: Any, study: str, recording: str) -> None:
    scorers = _scorers(admin.server)
    for scorer in scorers:
        admin.post("memberships/", study=study, email=scorer.email, role="scorer")
    sample = {"kind": "random", "epochs": SAVES, "seed": 0}
    opened = admin.post(
        "rounds/", study=study, name="Load", recordings=[recording], scorers=[s.email for s in scorers], sample=sample
    )
    work = [[one["id"] for one in s.get(f"rounds/{opened['id']}/assignments/")["results"]] for s in scorers]
    over = threading.Event()

    def keep_analysing() -> None:
        while not over.is_set():
            _analyse_all(admin, study)

    with ThreadPoolExecutor(SCORERS + 1) as pool:
        analysing = pool.submit(keep_analysing)
        starts = time.monotonic() + 1 + np.random.default_rng(0).uniform(0, EVERY_S, SCORERS)
        statuses, seconds = np.concatenate(list(pool.map(_score, scorers, work, starts))).T
        over.set()
        analysing.result()
    lost = sum(
        json.loads(scorer.send("GET", f"assignments/{assignment}/annotation/")[1]).get("segments") != _segments(number)
        for scorer, assignments in zip(scorers, work, strict=True)
        for number, assignment in enumerate(assignments)
    )
    median, p95 = 1000 * np.percentile(seconds, [50, 95])
    print(
        f"{len(statuses)} requests: {(statuses != 200).sum()} errors, {lost} lost saves, "
        f"median {median:.0f} ms, 95th percentile {p95:.0f} ms (target 300)"
    )


def main() -> None:
    print(f"{describe_machine()}, {'PostgreSQL' if services.POSTGRES else 'SQLite'}")
    with tempfile.TemporaryDirectory() as folder:
        with Server(folder) as server:
            admin = server.add_user("admin@example.org", "--admin")
            study, subject = admin.new_subject()
            recordings = [admin.upload(subject, simulated_edf(NIGHT_S, seed)) for seed in range(NIGHTS)]
            wait_for(lambda: not _unfinished_jobs(server), "the recordings")
            files_mb = (
                server.sql("SELECT sum(size) FROM files_storedfile WHERE name LIKE 'working/%'")[0][0] / NIGHTS / 10**6
            )
            rows = (
                "length(packed_track) FROM results_run",
                "length(packed) FROM results_detail",
                *(f"length(packed_{name}) FROM results_traces" for name in ("usable", "rates", "spo2", "pulse")),
            )
            rows_mb = sum(size for query in rows for (size,) in server.sql(f"SELECT {query}")) / NIGHTS / 10**6
            print(f"Each recording: a working copy of {files_mb:.0f} MB, and {rows_mb:.2f} MB of tracks and series")
            one_s = _analyse_all(admin, study)
            _under_load(admin, study, recordings[0])
        server.environment["EUPNEA_WORKERS"] = "2"
        with server:
            _analyse_all(admin, study)  # As for one worker, the timed pass is not the first.
            two_s = _analyse_all(admin, study)
    print(f"{NIGHTS} nights: {one_s:.1f} s with one worker, {two_s:.1f} s with two: a ratio of {one_s / two_s:.2f}")


if __name__ == "__main__":
    main()
