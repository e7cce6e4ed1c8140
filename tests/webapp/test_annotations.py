import json

import pytest

from tests.support.world import add_round, client_of, score
from webapp.studies.members import add_member


def segment(onset, duration, label="pause"):
    return {"onset": onset, "duration": duration, "label": label}


@pytest.fixture
def put(world):
    client, url = client_of(world.scorer), f"/api/v1/assignments/{world.assignment.id}/annotation/"

    def send(revision, *segments, **more):
        body = json.dumps({"revision": revision, "segments": segments, "done": False, **more})
        return client.put(url, body, content_type="application/json")

    send.current = lambda: client.get(url).json()
    return send


def test_a_repeated_save_adds_nothing_and_a_stale_one_is_refused(world, put):
    assert put(0, segment(1, 2)).json()["revision"] == 1
    assert put(0, segment(1, 2)).json()["revision"] == 1
    assert put(0, segment(1, 3)).status_code == 409
    assert put(5, segment(1, 3)).status_code == 409
    assert put(1, segment(0.02, 29.98)).json()["revision"] == 2
    assert put.current()["segments"] == [segment(0.02, 29.98)]
    assert [a.segments for a in world.assignment.annotations.all()] == [[[1000, 2000, "pause"]], [[20, 29980, "pause"]]]


def test_an_invalid_annotation_is_refused_and_changes_nothing(put):
    before = put(0, segment(1, 2)).json()
    for segments in [
        [segment(29, 2)],
        [segment(-1, 2)],
        [segment(1, 0)],
        [segment(1, 2, "snore")],
        [segment(1, 2), segment(2, 2, "sigh")],
        [segment(float("nan"), 2)],
        [segment("inf", 2)],
        [segment(1e308, 1e308)],
        [segment(True, 2)],
        [{"onset": 1}],
        ["pause"],
    ]:
        assert put(1, *segments).status_code == 400, segments
    assert put.current() == before


def test_scorers_share_epoch_ids_and_a_seed_repeats_its_sample(world):
    rounds = [add_round(world, sample={"kind": "random", "epochs": 2, "seed": 7}) for _ in range(2)]
    assert [e.onset_ms for e in rounds[0].epochs.all()] == [e.onset_ms for e in rounds[1].epochs.all()]
    lists = [
        client_of(user).get(f"/api/v1/rounds/{rounds[0].id}/assignments/").json()["results"]
        for user in (world.scorer, world.other_scorer)
    ]
    assert {row["epoch"] for row in lists[0]} == {row["epoch"] for row in lists[1]}
    assert len({row["id"] for rows in lists for row in rows}) == 4


def test_a_coordinator_who_scores_is_blind_until_finished(world):
    add_member(world.coordinator, world.study, email=world.coordinator.email, role="scorer")
    own, client = add_round(world, [world.coordinator, world.scorer]), client_of(world.coordinator)
    recording = f"/api/v1/recordings/{world.recording.id}"
    urls = [f"/api/v1/rounds/{one.id}/agreement/" for one in (own, world.round)]
    urls += [f"{recording}/{rest}" for rest in ("tracks/", "tracks/offline.csv", "runs/", "report.pdf")]
    assert {client.get(url).status_code for url in urls} == {404}
    assert b"offline" not in client.get(f"/recordings/{world.recording.id}/").content
    score(own, world.coordinator, lambda epoch: [(0, 30, "pause")])
    assert {client.get(url).status_code for url in urls} == {200, 202}
