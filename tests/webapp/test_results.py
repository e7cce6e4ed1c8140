import numpy as np
import pytest
from django.db.models import Sum

from analysis.features.shared import Features
from analysis.features.statistics import STATISTICS
from analysis.formats.annotations.packed import pack
from analysis.tracks import Track
from tests.support.files import apneic_edf, simulated_edf
from tests.support.world import add_round, client_of, run_jobs, score, upload
from webapp.recordings import working_copy
from webapp.results.access import default_run
from webapp.results.models import Summary
from webapp.results.services import reanalyse
from webapp.results.study_models import add_model, use_model


@pytest.fixture
def world(study_world):
    world = study_world
    world.recording = upload(world.staff, world.subject, apneic_edf())
    world.client, world.url = client_of(world.coordinator), f"/api/v1/recordings/{world.recording.id}"
    return world


def apneas(world, client=None, **query):
    found = (client or world.client).get(f"{world.url}/events/", query).json()["results"]
    return [(one["label"], round(one["onset"])) for one in found if one["label"].endswith("apnea")]


def test_an_upload_stores_events_that_one_query_can_sum(world):
    assert default_run(world.recording).method == "eupnea"
    assert apneas(world) == [("central-apnea", 70), ("post-sigh-apnea", 157)]
    totals = Summary.objects.aggregate(Sum("central_apnea"), Sum("post_sigh_apnea"), Sum("usable_s"))
    assert list(totals.values()) == [1, 1, 240]
    answer = world.client.get(f"{world.url}/events/").json()
    assert answer["per_hour"]["central-apnea"] == 15
    assert [one["rule"] for one in answer["results"]] == [event.rule for event in world.recording.events.all()]
    assert world.client.get(f"{world.url}/events.csv").content.startswith(b"onset,duration,label,rule,")
    rates = world.client.get(f"{world.url}/statistic/?statistic=rate_bpm").json()
    assert rates["times"][:2] == [15, 45]
    assert 36 < rates["readings"][0] < 60


def test_a_studys_rule_set_is_edited_chosen_and_applied_to_stored_events(world):
    url = f"/api/v1/studies/{world.study.id}"
    assert world.client.post(f"{url}/rule-sets/", {"name": "infant"}).status_code == 400
    assert world.client.post(f"{url}/rule-sets/", {"name": "Ours", "rules": {"central_s": 0}}).status_code == 400
    strict = {"name": "Ours", "rules": {"central_s": 60, "short_breaths": 0}}
    assert world.client.post(f"{url}/rule-sets/", strict).status_code == 201
    assert apneas(world, rule_set="Ours") == [("post-sigh-apnea", 157)]
    assert Summary.objects.get().central_apnea == 1
    world.client.put(f"{url}/rule-set-in-use/", {"name": "Ours"})
    run_jobs()
    assert (Summary.objects.get().rule_set, Summary.objects.get().central_apnea) == ("Ours", 0)
    world.client.post(f"{url}/rule-sets/", {"name": "Ours", "rules": {"post_sigh_s": 30}})
    run_jobs()
    assert not world.recording.events.filter(kind__endswith="apnea").exists()
    assert upload(world.staff, world.subject, simulated_edf()).summary.rules["central_s"] == 60


def test_events_of_a_scorers_and_an_imported_track_respect_blinding_and_roles(world):
    scored = add_round(world)
    world.recording.rater_tracks.create(rater="Lab", packed_track=pack(Track.of([(10_000, 21_000, "pause")])))
    score(
        scored, world.scorer, lambda epoch: [(0, 30, "pause" if epoch.onset_ms in (30_000, 60_000) else "synchronous")]
    )
    choices = {one["title"]: one["id"] for one in world.client.get(f"{world.url}/event-tracks/").json()["results"]}
    (scorers,) = (choices[title] for title in choices if title == "Scorer 1 in Round")
    assert apneas(world, track=choices["Lab (imported)"]) == [("central-apnea", 10)]
    assert apneas(world, track=scorers) == [("central-apnea", 30)]
    world.recording.rater_tracks.update(packed_track=pack(Track.of([(40_000, 25_000, "pause")])))
    assert apneas(world, track=choices["the experts' majority in Round"]) == [("central-apnea", 40)]
    assert client_of(world.staff).get(f"{world.url}/events/", {"track": scorers}).status_code == 400

    world.client.post(
        "/api/v1/memberships/", {"study": world.study.id, "email": world.other_scorer.email, "role": "analyst"}
    )
    blind = client_of(world.other_scorer)
    assert blind.get(f"{world.url}/").status_code == 200
    run = f"/api/v1/runs/{default_run(world.recording).id}"
    routes = ("events/", "events.csv", "event-tracks/", "frequency/", "statistic/?statistic=phase")
    for url in (*(f"{world.url}/{route}" for route in routes), f"{run}/details/", f"{run}/track.csv"):
        assert blind.get(url).status_code == 404, url
    assert b"event-track" not in blind.get(f"/recordings/{world.recording.id}/").content


def test_a_rerun_stands_beside_the_current_run(world):
    before = world.recording.runs.get(method="offline")
    refused = world.client.post(f"{world.url}/reruns/", {"method": "offline", "parameters": {"phase_threshold": 2}})
    assert (refused.status_code, refused.json()["detail"]) == (
        400,
        "phase_threshold must be a number from 0 to 1, not 2.",
    )
    work = world.client.post(f"{world.url}/reruns/", {"method": "offline", "parameters": {"phase_threshold": 0}}).json()
    run_jobs()
    assert world.client.get(f"{world.url}/reruns/{work['id']}/").json()["status"] == "done"
    rerun = world.recording.runs.get(id=work["id"])
    assert rerun.seconds_by_label["asynchronous"] > before.seconds_by_label.get("asynchronous", 0) + 60
    assert world.recording.runs.get(method="offline", current=True) == before
    listed = [
        len(world.client.get(f"{world.url}/tracks/", query).json()["results"]) for query in ({}, {"reruns": True})
    ]
    assert listed == [9, 10]
    flags = world.client.get(f"/api/v1/runs/{rerun.id}/details/").json()["tracks"]
    assert [flag["name"] for flag in flags] == ["pause-flag", "movement-flag", "asynchronous-flag"]


def test_a_new_analysis_uses_the_studys_model_and_keeps_the_earlier_runs(world):
    stored = add_model(
        world.study, "breathing", {"parameters": {"synchronous_threshold": 0.3}}, recording_ids=[], source={}
    )
    use_model(world.study, "breathing", stored)
    reanalyse(world.recording)
    run_jobs()
    new, old = world.recording.runs.filter(method="breathing")
    assert (new.current, new.study_model, old.current, old.study_model) == (True, stored, False, None)
    assert "synchronous" in old.seconds_by_label
    assert "synchronous" not in new.seconds_by_label
    assert world.recording.events.filter(kind="central-apnea").count() == 1


def test_a_statistic_in_a_window_is_that_of_the_whole_recording(study_world):
    recording = upload(study_world.staff, study_world.subject, simulated_edf(3000))
    whole, client = Features(working_copy.read_all(recording)), client_of(study_world.staff)
    url = f"/api/v1/recordings/{recording.id}"
    for name in ("effort_abdomen", "pause_ratio_ribcage", "phase", "nonperiodic_abdomen", "relative_size_ribcage"):
        found = client.get(f"{url}/statistic/", {"statistic": name, "start": 1500, "end": 1530}).json()
        expected = STATISTICS[name].series(whole).window(1_500_000, 1_530_000)
        assert found["times"] == pytest.approx(expected.times_ms / 1000)
        assert np.abs(found["readings"] - expected.values).max() < 0.01, name
    assert "Nothing was recorded" in client.get(f"{url}/frequency/?start=4000&end=4100").json()["detail"]
