from tests.support.scoring import ScoringStudy
from tests.support.server import Server


def test_an_acknowledged_save_survives_kill_9(tmp_path):
    with Server(tmp_path) as server:
        study = ScoringStudy(server.add_user("admin@example.org", "--admin"))
        scored, scorer = study.open_round(), study.scorers[0]
        study.score_all(scored, scorer, [(0, 12.34, "pause")])
        server.process.kill()
        server.process.wait()
        server.start()
        assignments = scorer.get(f"rounds/{scored}/assignments/")["results"]
        saved = [scorer.get(f"assignments/{one['id']}/annotation/")["segments"] for one in assignments]
        assert saved == [[{"onset": 0, "duration": 12.34, "label": "pause"}]] * 4
