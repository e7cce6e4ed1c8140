from urllib.parse import urlencode

import numpy as np
import pytest
from statsmodels.stats.inter_rater import aggregate_raters, fleiss_kappa

from analysis.agreement import bootstrap
from analysis.formats.annotations.packed import pack
from analysis.tracks import Track
from tests.support.files import one_belt_edf, simulated_edf
from tests.support.world import add_round, client_of, computed, run_jobs, score, upload
from webapp.recordings.models import RaterTrack
from webapp.studies.members import add_member
from webapp.studies.services import create_subject


def agreement(world, **options):
    return computed(client_of(world.analyst), f"/api/v1/rounds/{world.round.id}/agreement/?{urlencode(options)}")


def reference_kappa(*raters):
    return fleiss_kappa(aggregate_raters(np.column_stack(raters))[0])


def test_experts_and_methods_equal_statsmodels_on_the_expanded_samples(world):
    score(world.round, world.scorer, lambda epoch: [(0, 10, "pause"), (10, 18, "synchronous"), (28, 2, "sigh")])
    score(world.round, world.other_scorer, lambda epoch: [(0, 14, "pause"), (14, 16, "synchronous")])
    first = np.tile(np.repeat(["pause", "synchronous", "sigh"], [500, 900, 100]), 4)
    second = np.tile(np.repeat(["pause", "synchronous"], [700, 800]), 4)
    track = world.recording.runs.get(method="offline").track
    method = np.array(track.labels)[track.codes_at(np.arange(6000) * 20)]
    kept, agreed = first != "sigh", first == second

    result = agreement(world)
    offline = result["methods"]["offline"]
    assert result["experts"]["fleiss_kappa"] == pytest.approx(reference_kappa(first, second), abs=1e-9)
    assert offline["with_experts"]["fleiss_kappa"] == pytest.approx(
        reference_kappa(first[kept], second[kept], method[kept]), abs=1e-9
    )
    assert offline["against_consensus"]["fleiss_kappa"] == pytest.approx(
        reference_kappa(first[agreed], method[agreed]), abs=1e-9
    )
    assert (offline["mapping"]["sigh"], offline["with_experts"]["left_out_s"]) == (None, 8)
    assert result["methods"]["breathing"]["mapping"]["pause"] == "non-breathing"


def test_an_unscored_round_says_why_it_has_no_kappa(world):
    experts = agreement(world)["experts"]
    assert (experts["fleiss_kappa"], experts["reason"]) == (None, "Kappa needs two raters or more.")


def test_the_result_is_kept_until_a_label_changes(world):
    score(world.round, world.scorer, lambda epoch: [(0, 30, "pause")])
    score(world.round, world.other_scorer, lambda epoch: [(0, 30, "pause")] if epoch.position else None)
    experts = agreement(world)["experts"]
    assert (experts["fleiss_kappa"], experts["observed_agreement"], experts["left_out_s"]) == (None, 1, 30)
    client, url = client_of(world.analyst), f"/api/v1/rounds/{world.round.id}/agreement/"
    assert client.get(url).status_code == 200
    score(world.round, world.other_scorer, lambda epoch: [(0, 30, "sigh")])
    assert client.get(url).status_code == 202
    assert agreement(world)["experts"]["fleiss_kappa"] == -1


def whole(label):
    return lambda epoch: [(0, 30, label)]


def split_at(seconds):
    return lambda epoch: [(0, seconds(epoch), "pause"), (seconds(epoch), 30 - seconds(epoch), "synchronous")]


def test_an_imported_rater_counts_like_a_scorer(world):
    score(world.round, world.scorer, split_at(lambda epoch: 10))
    assert agreement(world)["experts"]["fleiss_kappa"] is None
    track = Track.of([(0, 15_000, "pause"), (15_000, 45_000, "synchronous")])
    RaterTrack.objects.create(recording=world.recording, rater="KB", packed_track=pack(track))
    result = agreement(world)
    assert list(result["raters"]) == ["Scorer 1", "KB (imported)"]
    expected = reference_kappa(np.tile(np.arange(30) < 10, 2), np.arange(60) < 15)
    assert (result["experts"]["fleiss_kappa"], result["experts"]["left_out_s"]) == pytest.approx((expected, 60))


def test_a_decision_makes_the_adjudicated_consensus_and_no_method_votes(world):
    score(world.round, world.scorer, whole("pause"))
    score(world.round, world.other_scorer, lambda epoch: [(0, 30, "movement" if epoch.position < 2 else "pause")])

    def consensus_seconds(kind):
        confusion = agreement(world, consensus=kind)["methods"]["offline"]["confusion"]
        return {
            label: sum(row) for label, row in zip(confusion["labels"], confusion["seconds"], strict=True) if any(row)
        }

    assert consensus_seconds("adjudicated") == pytest.approx({"pause": 60})
    body = {"revision": 0, "segments": [{"onset": 0, "duration": 20, "label": "asynchronous"}], "done": True}
    url = f"/api/v1/adjudications/{world.assignment.epoch_id}/annotation/"
    assert client_of(world.coordinator).put(url, body).status_code == 200
    assert consensus_seconds("adjudicated") == pytest.approx({"pause": 60, "asynchronous": 20})
    assert consensus_seconds("majority") == pytest.approx({"pause": 60})
    url = f"/api/v1/adjudications/{world.round.epochs.get(position=3).id}/annotation/"
    assert client_of(world.coordinator).put(url, body | {"segments": []}).status_code == 200
    assert consensus_seconds("adjudicated") == pytest.approx({"pause": 30, "asynchronous": 20})
    assert set(agreement(world, consensus="em")["raters"]["Scorer 1"]["estimated_errors"]) == {"labels", "shares"}


def test_a_site_has_its_own_kappa(world):
    subject = create_subject(world.other_staff, world.other_site, code="B")
    second = upload(world.other_staff, subject, simulated_edf(seed=2))
    world.round = add_round(world, recordings=[world.recording.id, second.id])
    score(world.round, world.scorer, split_at(lambda epoch: 10))
    score(world.round, world.other_scorer, split_at(lambda epoch: 10 if epoch.recording_id == second.id else 20))
    result = agreement(world)
    by_site = dict(
        zip((site["id"] for site in result["groups"]["site"]), result["experts"]["by_group"]["site"], strict=True)
    )
    assert by_site == pytest.approx({str(world.site.id): 1 / 3, str(world.other_site.id): 1})
    assert agreement(world, site=world.site.id)["experts"]["fleiss_kappa"] == pytest.approx(1 / 3)
    assert (
        client_of(world.analyst).get(f"/api/v1/rounds/{world.round.id}/agreement/?site={second.id}").status_code == 404
    )


def test_a_disagreement_leads_to_its_epochs_with_every_raters_track(world):
    score(world.round, world.scorer, split_at(lambda epoch: 10))
    score(world.round, world.other_scorer, split_at(lambda epoch: (10, 12, 17, 10)[epoch.position]))
    client, url = client_of(world.analyst), f"/api/v1/rounds/{world.round.id}/disagreements/"
    found = client.get(url).json()["results"]
    assert [(entry["onset_s"], entry["disagreement_s"]) for entry in found] == [(60, 7), (30, 2)]
    tracks = {track["rater"]: track["segments"] for track in found[0]["tracks"]}
    assert {"Scorer 1", "consensus", "offline"} < set(tracks)
    assert tracks["Scorer 2"][0] == {"onset": 0, "duration": 17, "label": "pause"}

    confusion = agreement(world)["methods"]["breathing"]["confusion"]
    for first, row in zip(confusion["labels"], confusion["seconds"], strict=True):
        for second, seconds in zip(confusion["labels"], row, strict=True):
            query = {"first": "consensus", "second": "breathing", "first_label": first, "second_label": second}
            assert sum(entry["disagreement_s"] for entry in client.get(url, query).json()["results"]) == pytest.approx(
                seconds
            )
    assert client.get(url, {"first": "Nobody", "second": "offline"}).status_code == 400


def test_the_page_warns_of_labels_changed_after_seeing_the_others(world):
    add_member(world.coordinator, world.study, email=world.scorer.email, role="analyst", site=None)
    score(world.round, world.scorer, whole("pause"))
    score(world.round, world.other_scorer, split_at(lambda epoch: 10))
    page = f"/rounds/{world.round.id}/agreement/"
    assert client_of(world.scorer).get(page).status_code == 200
    score(world.round, world.scorer, split_at(lambda epoch: 10))
    agreement(world)
    assert "Scorer 1 saved 4 of their epochs after seeing" in client_of(world.analyst).get(page).text


def test_a_page_names_the_cause_of_a_bad_option(world):
    response = client_of(world.analyst).get(f"/rounds/{world.round.id}/agreement/?consensus=dice")
    assert (response.status_code, "not a valid choice" in response.text) == (400, True)


def test_a_round_that_is_being_scored_still_gives_a_result(world):
    client, url = client_of(world.analyst), f"/api/v1/rounds/{world.round.id}/agreement/"
    score(world.round, world.scorer, split_at(lambda epoch: 10))
    waiting = client.get(url).json()["as_of"]
    score(world.round, world.other_scorer, split_at(lambda epoch: 20))
    assert client.get(url).json()["as_of"] == waiting
    run_jobs()
    score(world.round, world.other_scorer, split_at(lambda epoch: 10))
    pinned = client.get(url, {"as_of": waiting}).json()
    assert (pinned["outdated"], pinned["experts"]["fleiss_kappa"]) == (True, pytest.approx(1 / 3))
    assert "Labels have changed" in client.get(f"/rounds/{world.round.id}/agreement/?as_of={waiting}").text
    assert (agreement(world)["outdated"], agreement(world)["experts"]["fleiss_kappa"]) == (False, 1)


def page_of(world, **options):
    agreement(world, **options)
    return client_of(world.analyst).get(f"/rounds/{world.round.id}/agreement/", options).text


def test_the_page_names_the_methods_that_ran_on_only_some_recordings(world, monkeypatch):
    monkeypatch.setattr(bootstrap, "FEWEST_SUBJECTS", 2)
    second = upload(world.staff, create_subject(world.staff, world.site, code="B"), one_belt_edf())
    world.round = add_round(world, recordings=[world.recording.id, second.id])
    score(world.round, world.scorer, split_at(lambda epoch: 10))
    score(world.round, world.other_scorer, split_at(lambda epoch: 20))
    assert "aurea2020, breathing ran on only 1 of the 2 recordings, and had too few subjects" in page_of(world)


def test_each_group_has_the_experts_kappa_on_the_methods_labels(world):
    score(world.round, world.scorer, lambda epoch: [(0, 10, "pause"), (10, 20, "synchronous")])
    score(world.round, world.other_scorer, lambda epoch: [(0, 10, "pause"), (10, 10, "synchronous"), (20, 10, "sigh")])
    result = agreement(world)
    assert result["experts"]["by_group"]["site"][0] < 0.5
    assert result["methods"]["offline"]["experts_alone"]["by_group"]["site"] == pytest.approx([1])
    assert "Experts on offline" in page_of(world, method="offline").split("By site, subject and recording")[-1]


def test_the_page_says_what_one_label_and_two_experts_cannot_show(world):
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, whole("synchronous"))
    assert "more than one of its labels" in agreement(world)["methods"]["offline"]["headline"]
    assert "cannot tell who errs" in page_of(world, consensus="em")
    assert "cannot tell who errs" not in page_of(world)


def test_an_imported_rater_has_no_say_on_a_label_that_no_import_can_give(world):
    world.round = add_round(world, scheme="apneascore")
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, lambda epoch: [(0, 20, "pause"), (20, 10, "synchronous"), (5, 10, "desaturation")])
    track = Track.of([(0, 30_000, "pause")])
    RaterTrack.objects.create(recording=world.recording, rater="KB", packed_track=pack(track))
    found = agreement(world)["experts"]["by_presence"]
    assert (found["desaturation"]["fleiss_kappa"], found["desaturation"]["compared_s"]) == pytest.approx((1, 120))
    assert found["pause"]["fleiss_kappa"] < 1
