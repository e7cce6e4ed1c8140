"""On PostgreSQL, where saves run side by side."""

from concurrent.futures import ThreadPoolExecutor

import psycopg

from tests.support import services
from tests.support.scoring import ScoringStudy
from tests.support.server import Server, wait_for

SHEET = {"revision": 0, "segments": [{"onset": 0, "duration": 5, "label": "pause"}], "done": True}


@services.needed
def test_a_save_waits_for_a_round_that_is_closing_but_not_for_another_save(tmp_path):
    with Server(tmp_path) as server, ThreadPoolExecutor(1) as pool:
        study = ScoringStudy(server.add_user("admin@example.org", "--admin"))
        scorer, round_id = study.scorers[0], study.open_round()
        first, second = (one["id"] for one in scorer.get(f"rounds/{round_id}/assignments/")["results"][:2])
        waiting = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"

        with psycopg.connect(server.environment["DATABASE_URL"]) as other:
            other.execute("SELECT 1 FROM scoring_round FOR SHARE")
            assert scorer.send("PUT", f"assignments/{first}/annotation/", SHEET)[0] == 200
            other.execute("UPDATE scoring_round SET closed = true")
            late = pool.submit(scorer.send, "PUT", f"assignments/{second}/annotation/", SHEET)
            wait_for(lambda: late.done() or server.sql(waiting), "the save to wait")
        assert late.result()[0] == 409
        assert server.sql("SELECT count(*) FROM scoring_annotation") == [(1,)]
