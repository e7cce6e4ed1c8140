"""Faults in real processes. Leases are cut short through the database; `benchmarks/recovery.py` waits them out."""

import itertools
import sys

import psutil
import pytest

from tests.support import faults
from tests.support.files import simulated_edf
from tests.support.scoring import ScoringStudy
from tests.support.server import Server, wait_for
from tests.support.snapshot import scored_study

SEEDS = itertools.count(10)
LONG_AGO = "'2000-01-01 00:00:00'"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("portal")) as running:
        running.admin = running.add_user("admin@example.org", "--admin")
        yield running


class Night:
    """A study with one recording."""

    def __init__(self, server, duration_s=120):
        self.server, self.admin = server, server.admin
        self.study, subject = self.admin.new_subject()
        self.id = self.admin.upload(subject, simulated_edf(duration_s, next(SEEDS)))
        self.own = f"replace(CAST(target_id AS TEXT), '-', '') = '{self.id.replace('-', '')}'"

    def jobs(self, condition):
        return self.server.sql(f"SELECT id FROM jobs_job WHERE {self.own} AND {condition}")

    def runs(self):
        wait_for(lambda: not self.jobs("status IN ('queued', 'running')"), "the jobs to end")
        assert self.admin.get(f"recordings/{self.id}/")["status"] == "ready"
        return [run["method"] for run in self.admin.get(f"recordings/{self.id}/runs/")["results"]].count("offline")

    def stall(self):
        assert self.runs() == 1
        ((name,),) = self.server.sql(
            "SELECT name FROM files_storedfile WHERE name LIKE 'working/%' ORDER BY created_at DESC LIMIT 1"
        )
        return faults.stalled(self.server.data_dir / "files" / name)

    def analyse_again(self):
        self.admin.call("PATCH", f"studies/{self.study}/models/", {"method": "aurea"})
        wait_for(lambda: self.jobs("status = 'running'"), "the analysis to begin")

    def end_lease(self):
        self.server.sql(f"UPDATE jobs_job SET lease_until = {LONG_AGO} WHERE {self.own} AND status = 'running'")

    def hurry(self, until):
        """Spares the wait before a job is sent again."""

        def hurried():
            self.server.sql(f"UPDATE jobs_job SET sent_at = {LONG_AGO} WHERE {self.own} AND status = 'queued'")
            return until()

        wait_for(hurried, "the job to be sent again")


def workers(server):
    return faults.processes(server, "--queues=analysis")


def test_a_worker_killed_in_mid_analysis_loses_and_doubles_nothing(server):
    night = Night(server)
    with night.stall():
        night.analyse_again()
        faults.kill(workers(server))
    night.end_lease()
    assert (night.runs(), len(night.jobs("attempts >= 2"))) == (2, 1)


def test_short_jobs_do_not_wait_and_a_killed_server_keeps_every_save_and_takes_up_its_work(server):
    study = ScoringStudy(server.admin)
    last_round, scorer = study.open_round(name="Last"), study.scorers[0]
    url, night = f"rounds/{scored_study(study)}/agreement/", Night(server)
    with night.stall():
        night.analyse_again()
        kappa = wait_for(lambda: server.admin.get(url).get("experts"), "the agreement")["fleiss_kappa"]
        waiting = Night(server)
        study.score_all(last_round, scorer, [(0, 12.34, "pause")])
        faults.kill_everything(server)
    night.end_lease()
    server.start()
    assignments = scorer.get(f"rounds/{last_round}/assignments/")["results"]
    saved = [scorer.get(f"assignments/{one['id']}/annotation/")["segments"] for one in assignments]
    assert saved == [[{"onset": 0, "duration": 12.34, "label": "pause"}]] * 4
    assert (night.runs(), waiting.runs()) == (2, 1)
    assert wait_for(lambda: server.admin.get(f"{url}?seed=1").get("experts"), "the agreement")["fleiss_kappa"] == kappa


def test_an_upload_succeeds_while_the_broker_is_dead(server):
    faults.kill(faults.processes(server, "valkey-server"))
    assert Night(server).runs() == 1


def test_a_flushed_queue_is_filled_again_and_a_second_delivery_does_no_harm(server):
    first = Night(server)
    with first.stall():
        first.analyse_again()
        lost = Night(server)
        faults.kill(workers(server))
        faults.broker_of(server).flushall()
    first.end_lease()
    assert (lost.runs(), first.runs()) == (1, 2)

    broker = faults.broker_of(server)
    wait_for(lambda: server.fetch("/healthz")[0] == 200, "the workers")
    with faults.paused(workers(server)):
        # A paused worker's connection may still take one message, so the first upload is a spare.
        Night(server)
        twice = Night(server)
        broker.lpush("analysis", *[wait_for(lambda: broker.lindex("analysis", 0), "the message")] * 2)
    assert (twice.runs(), Night(server).runs(), twice.runs()) == (1, 1, 1)


def test_a_recording_that_keeps_killing_its_worker_fails_and_the_queue_goes_on(server):
    night = Night(server)
    with night.stall():
        night.analyse_again()
        behind = Night(server)
        for attempt in (1, 2, 3):
            night.hurry(lambda attempt=attempt: night.jobs(f"status = 'running' AND attempts = {attempt}"))
            faults.kill(workers(server))
            night.end_lease()
        wait_for(lambda: night.jobs("status = 'failed'"), "the job to fail")
    assert "worker stopped" in server.admin.get(f"recordings/{night.id}/")["error"]
    assert behind.runs() == 1


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can limit another process's files.")
def test_a_full_disk_loses_nothing_and_the_work_goes_on_when_there_is_room(server):
    subject = server.admin.new_subject()[1]
    assert Night(server).runs() == 1
    with (
        faults.no_room([psutil.Process(server.process.pid)], beyond_bytes=400_000),
        pytest.raises(AssertionError, match=r"50[37].*disk is full"),
    ):
        server.admin.upload(subject, simulated_edf(1200))
    with faults.no_room(workers(server), beyond_bytes=400_000):
        night = Night(server, 1200)
        night.hurry(lambda: night.jobs("attempts > 0") or '"OperationalError"' in server.log.read_text())
        assert night.admin.get(f"recordings/{night.id}/")["status"] in ("queued", "running")
    assert night.runs() == 1
    assert "match their checksums" in server.run("verify").stdout
