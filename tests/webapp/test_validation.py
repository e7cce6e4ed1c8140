import pytest

from analysis.formats.annotations.packed import pack
from analysis.simulation.recordings import simulate
from analysis.tracks import Track
from tests.support.files import one_belt_edf, simulated_edf
from tests.support.world import add_round, client_of, computed, run_jobs, score, upload
from webapp.recordings.models import RaterTrack
from webapp.results.study_models import add_model, fitted_subjects
from webapp.scoring.timeline import Timeline
from webapp.studies.services import create_subject
from webapp.validation.cases import labelled_cases


@pytest.fixture
def labelled(study_world):
    """Three subjects; the first two are scored with their true labels by two people."""
    world, truths = study_world, {}
    for seed in range(3):
        recording = upload(
            world.staff, create_subject(world.staff, world.site, code=f"S{seed}"), simulated_edf(600, seed)
        )
        truths[recording.id] = simulate(duration_s=600, seed=seed).truth
    world.recording, world.scored = recording, list(truths)[:2]

    def true_labels(epoch):
        part = truths[epoch.recording_id].window(epoch.onset_ms, epoch.onset_ms + epoch.duration_ms)
        return [(onset / 1000, length / 1000, label) for onset, length, label in part.shifted(-epoch.onset_ms)]

    world.round = add_round(world, recordings=world.scored)
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, true_labels)
    return world


def test_a_validation_runs_in_a_worker_and_says_when_it_is_outdated(labelled):
    client, start = client_of(labelled.analyst), f"/api/v1/rounds/{labelled.round.id}/validations/"
    assert "Scorer 2" in client.post(start, {"reference": "Scorer 9"}).json()["detail"]
    identifier = client.post(start, {"reference": "Scorer 1", "alpha": 0.05}).json()["id"]
    url = f"/api/v1/validations/{identifier}/?first=breathing&second=offline"
    answer = computed(client, url)
    result = answer["result"]
    assert (answer["status"], answer["outdated"], result["subjects"], result["labelled_s"]) == (
        "ready",
        False,
        2,
        pytest.approx(1200),
    )
    pooled = result["statistics"]["b_plus"]["pooled"]
    assert pooled["area"] > 0.9
    assert pooled["neyman_pearson"]["false_alarm"] <= 0.05
    assert result["cross_validation"]["breathing"]["kappa"]["overall"]["mean"] > 0.6
    assert list(result["comparison"]["by_category"])[2:] == ["synchronous", "asynchronous", "non-breathing"]
    assert f"{pooled['area']:.3f}" in client.get(f"/validations/{identifier}/").text
    score(labelled.round, labelled.scorer, lambda epoch: None if epoch.position else [(0, 30, "sigh")])
    assert client.get(url).json()["outdated"]


def test_a_validation_without_labels_fails_with_the_cause(world):
    client = client_of(world.analyst)
    identifier = client.post(f"/api/v1/rounds/{world.round.id}/validations/", {}).json()["id"]
    answer = computed(client, f"/api/v1/validations/{identifier}/")
    assert (answer["status"], "no labels yet" in answer["error"]) == ("failed", True)


def test_a_calibrated_model_is_versioned_used_and_marked_only_on_its_own_subjects(labelled):
    world, client = labelled, client_of(labelled.coordinator)
    base = f"/api/v1/studies/{world.study.id}"
    assert client.post(f"{base}/calibrations/", {"methods": ["breathing"]}).status_code == 400
    for methods in (["breathing", "aurea"], ["breathing"]):
        assert client.post(f"{base}/calibrations/", {"methods": methods, "round": world.round.id}).status_code == 201
        run_jobs()
    models = client.get(f"{base}/models/").json()["results"]
    assert [(m["method"], m["version"], len(m["recording_ids"])) for m in models] == [
        ("aurea", 1, 3),
        ("breathing", 2, 2),
        ("breathing", 1, 2),
    ]

    def fitted_to(scored):
        return computed(client, f"/api/v1/rounds/{scored.id}/agreement/")["methods"]["breathing"]["fitted_to"]

    assert fitted_to(world.round) == 0
    assert client.patch(f"{base}/models/", {"method": "breathing", "version": 2}).json() == {"reanalysing": 3}
    run_jobs()
    run = world.recording.runs.get(method="breathing", current=True)
    assert run.parameters["synchronous_threshold"] == models[1]["model"]["parameters"]["synchronous_threshold"] != 0.1
    assert (fitted_to(world.round), fitted_to(add_round(world))) == (2, 0)
    assert "breathing † against consensus" in client.get(f"/rounds/{world.round.id}/agreement/").text
    assert "Return to defaults" in client.get(f"/studies/{world.study.id}/models/").text


def test_subjects_who_share_a_file_are_left_out_together_and_marked_together(world):
    stored = add_model(world.study, "breathing", {"parameters": {}}, recording_ids=[world.recording.id], source={})
    twin, other = (create_subject(world.staff, world.site, code=code) for code in ("TWIN", "OTHER"))
    ids = [upload(world.staff, one, simulated_edf(seed=seed)).id for one, seed in ((twin, 7), (other, 8))]
    ids.append(upload(world.staff, world.subject, simulated_edf(seed=7)).id)
    scored = add_round(world, recordings=ids)
    score(scored, world.scorer, lambda epoch: [(0, 30, "pause")])
    assert sorted(case.subject for case in labelled_cases(Timeline(scored), "Scorer 1")) == [
        "OTHER, Secret hospital",
        *["SECRET-CODE, Secret hospital = TWIN, Secret hospital"] * 2,
    ]
    world.recording.delete()
    assert fitted_subjects(stored) == {world.subject.id, twin.id}


def test_obstructive_apneas_follow_the_chosen_reference(world):
    scored = add_round(world, scheme="apneascore")
    for user in (world.scorer, world.other_scorer):
        score(scored, user, lambda epoch: None if epoch.position else [(0, 30, "pause"), (0, 10, "obstructive-apnea")])
    for rater in ("KB", "RK"):
        RaterTrack.objects.create(
            recording=world.recording, rater=rater, packed_track=pack(Track.of([(0, 30_000, "pause")]))
        )
    segments = [
        {"onset": 0, "duration": 30, "label": "pause"},
        {"onset": 15, "duration": 5, "label": "obstructive-apnea"},
    ]
    url = f"/api/v1/adjudications/{scored.epochs.get(position=0).id}/annotation/"
    assert client_of(world.coordinator).put(url, {"revision": 0, "segments": segments, "done": True}).status_code == 200

    def events(reference):
        (case,) = labelled_cases(Timeline(scored), reference)
        return None if case.obstructive is None else [row[:2] for row in case.obstructive]

    assert events("adjudicated") == [(15_000, 5000)]
    assert events("majority") == events("Scorer 1") == [(0, 10_000)]
    assert events("KB (imported)") is None


def validated(world):
    client = client_of(world.analyst)
    identifier = client.post(f"/api/v1/rounds/{world.round.id}/validations/", {}).json()["id"]
    run_jobs()
    return client, f"/validations/{identifier}/"


def test_a_validation_says_how_its_epochs_were_drawn(world):
    world.round = add_round(world, sample={"kind": "random", "epochs": 2, "seed": 7})
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, lambda epoch: [(0, 10, "pause"), (10, 20, "synchronous")])
    client, url = validated(world)
    assert "2 of 4 epochs, drawn at random with seed 7" in client.get(url).text


def test_two_methods_are_compared_on_the_recordings_that_both_ran_on(world):
    def compared(*recordings):
        world.round = add_round(world, recordings=[one.id for one in recordings])
        for user in (world.scorer, world.other_scorer):
            score(world.round, user, lambda epoch: [(0, 10, "movement"), (10, 20, "synchronous")])
        client, url = validated(world)
        return client.get(f"/api/v1{url}?first=filterbank&second=offline").json()["result"]["comparison"]

    assert compared(world.recording, upload(world.staff, world.subject, one_belt_edf())) == compared(world.recording)
