from collections import Counter

import pytest

from analysis.errors import InputError
from analysis.formats.annotations.packed import pack
from analysis.tracks import Track
from tests.support.world import add_round, client_of, person, score
from webapp.scoring import rounds
from webapp.scoring.models import Assignment
from webapp.scoring.quality import epochs_saved_unblinded
from webapp.scoring.sampling import describe
from webapp.scoring.timeline import Timeline
from webapp.studies.members import add_member

HALVES = [(0, 15, "pause"), (15, 15, "synchronous")]


def another_scorer(world, name):
    user = person(name)
    add_member(world.coordinator, world.study, email=user.email, role="scorer")
    return user


def live(scored):
    return Assignment.objects.filter(scorer__round=scored, withdrawn=False)


def set_tracks(world, **special):
    """Every method says synchronous throughout, but for those named."""
    for run in world.recording.runs.all():
        run.packed_track = pack(Track.of(special.get(run.method, [(0, 120_000, "synchronous")])))
        run.save()


def test_samples_find_the_rare_pause(world):
    set_tracks(world, offline=[(0, 71_000, "synchronous"), (71_000, 2000, "pause"), (73_000, 47_000, "synchronous")])
    stratified = add_round(
        world, epoch_s=10, sample={"kind": "stratified", "method": "offline", "epochs": 3, "seed": 1}
    )
    assert 70_000 in [epoch.onset_ms for epoch in stratified.epochs.all()]
    assert "pause 1 of 1, synchronous 2 of 11" in describe(stratified.sample)
    disputed = add_round(world, epoch_s=10, sample={"kind": "disagreement", "epochs": 1})
    assert [epoch.onset_ms for epoch in disputed.epochs.all()] == [70_000]


def test_the_order_is_each_scorers_own_or_the_recordings(world):
    def orders(scored):
        return [[one.epoch.onset_ms for one in scorer.assignments.all()] for scorer in scored.scorers.all()]

    first, second = orders(add_round(world, epoch_s=5))
    assert first != second
    assert orders(add_round(world, epoch_s=5, order="sequence")) == [sorted(first)] * 2


def test_k_of_n_stays_even_as_scorers_join_and_leave(world):
    third, fourth = another_scorer(world, "third"), another_scorer(world, "fourth")
    scored = add_round(world, [world.scorer, world.other_scorer, third], epoch_s=5, scorers_per_epoch=2)

    def loads():
        assert set(Counter(live(scored).values_list("epoch", flat=True)).values()) == {2}
        return sorted(Counter(live(scored).filter(scorer__active=True).values_list("scorer", flat=True)).values())

    assert loads() == [16, 16, 16]
    rounds.add_scorer(world.coordinator, scored, email=fourth.email)
    assert max(loads()) - min(loads()) <= 2
    part = scored.scorers.get(user=third)
    kept = live(scored).filter(scorer=part).first()
    score(scored, third, lambda epoch: [(0, 5, "pause")] if epoch == kept.epoch else None)
    rounds.remove_scorer(world.coordinator, part)
    assert (len(loads()), sum(loads())) == (3, 47)
    assert list(live(scored).filter(scorer=part)) == [kept]


def test_a_draft_for_an_epoch_that_was_dealt_to_another_is_still_saved(world):
    scored = add_round(world, [world.scorer], scorers_per_epoch=1)
    rounds.add_scorer(world.coordinator, scored, email=world.other_scorer.email)
    assert live(scored).count() == 4
    score(scored, world.scorer, lambda epoch: HALVES)
    assert live(scored).filter(done=True).count() == 4


def test_a_closed_round_is_frozen_until_reopened(world):
    coordinator, url = client_of(world.coordinator), f"/api/v1/rounds/{world.round.id}/"
    for closed, status, revision in ((True, 409, 0), (False, 200, 1)):
        assert coordinator.patch(url, {"closed": closed}).json()["closed"] is closed
        body = {"revision": 0, "segments": [], "done": True}
        assert (
            client_of(world.scorer).put(f"/api/v1/assignments/{world.assignment.id}/annotation/", body).status_code
            == status
        )
        assert Assignment.objects.get(id=world.assignment.id).revision == revision
        assert coordinator.post(f"{url}scorers/", {"email": world.scorer.email}).status_code == (409 if closed else 201)


def test_hidden_epochs_measure_a_scorer_and_look_like_the_rest(world):
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, lambda epoch: HALVES)
    scored = add_round(world, repeats=2, reference_round=world.round.id, reference_epochs=2)
    listed = client_of(world.scorer).get(f"/api/v1/rounds/{scored.id}/assignments/").json()["results"]
    assert len({row.pop("epoch") for row in listed}) == len({row.pop("id") for row in listed}) == 8
    assert all(row == listed[0] for row in listed)

    score(scored, world.scorer, lambda epoch: HALVES)
    score(
        scored,
        world.other_scorer,
        lambda epoch: HALVES if epoch.kind == "sample" else [(0, 15, "synchronous"), (15, 15, "pause")],
    )
    rows = client_of(world.analyst).get(f"/api/v1/rounds/{scored.id}/scorers/").json()["results"]
    kappas = [[row["quality"][name]["fleiss_kappa"] for name in ("against_self", "against_reference")] for row in rows]
    assert kappas == [[1, 1], [-1, -1]]
    assert Timeline(scored).ratings.seconds == 120


def test_hidden_epochs_are_refused_where_they_would_show(world):
    with pytest.raises(InputError, match="stand out"):
        add_round(world, order="sequence", repeats=1)


def test_a_segment_that_goes_on_into_the_next_epoch_is_one_event(world):
    score(world.round, world.scorer, lambda epoch: {0: [(25, 5, "pause")], 1: [(0, 4, "pause")]}.get(epoch.position))
    timeline = Timeline(world.round)
    assert list(timeline.to_recording(world.recording.id, timeline.scorers["Scorer 1"])) == [(25_000, 9000, "pause")]


def test_a_coordinators_scheme_is_scored_with_its_own_rule_on_overlaps(world):
    labels = [{"name": "snore", "key": "n", "overlaps": True}, {"name": "quiet", "key": "q", "pattern": "synchronous"}]
    client, body = client_of(world.coordinator), {"study": world.study.id, "name": "Own", "labels": labels}
    scored = add_round(world, scheme=client.post("/api/v1/schemes/", body).json()["id"])
    score(scored, world.scorer, lambda epoch: [(0, 30, "quiet"), (5, 5, "snore")])
    assert Timeline(scored).scorers["Scorer 1"].seconds_by_label() == {"quiet": 120, "snore": 20}
    assert (
        "key 'n'"
        in client.post("/api/v1/schemes/", {**body, "labels": [labels[0], {"name": "x", "key": "n"}]}).json()["detail"]
    )
    assert (
        "'@@'"
        in client.post("/api/v1/schemes/", {**body, "labels": [labels[0], {"name": "a@@b", "key": "x"}]}).json()[
            "detail"
        ]
    )


def test_comments_attributes_flags_and_time_are_kept_in_every_revision(world):
    scored, client = add_round(world, scheme="apneascore"), client_of(world.scorer)
    url = f"/api/v1/assignments/{scored.scorers.get(number=1).assignments.first().id}/"
    segment = {
        "onset": 1,
        "duration": 2,
        "label": "central-apnea",
        "comment": "<b>x</b>",
        "attributes": {"position": "prone"},
    }
    wrong = {**segment, "attributes": {"position": "upright"}}
    assert client.put(f"{url}annotation/", {"revision": 0, "segments": [wrong]}).status_code == 400
    client.put(f"{url}annotation/", {"revision": 0, "segments": [segment], "flagged": True, "active_s": 4})
    client.put(f"{url}annotation/", {"revision": 1, "segments": [], "done": True, "active_s": 3})
    revisions = client.get(f"{url}revisions/").json()["results"]
    assert [(one["segments"], one["flagged"]) for one in revisions] == [([segment], True), ([], False)]
    rows = client_of(world.coordinator).get(f"/api/v1/rounds/{scored.id}/scorers/").json()["results"]
    assert rows[0]["quality"]["median_epoch_s"] == 7


def test_adjudication_starts_with_the_worst_epoch_and_leaves_the_scorers_work(world):
    score(world.round, world.scorer, lambda epoch: [(0, 30, "pause")])
    score(
        world.round,
        world.other_scorer,
        lambda epoch: {1: HALVES, 2: [(0, 30, "sigh")]}.get(epoch.position, [(0, 30, "pause")]),
    )
    client, before = client_of(world.coordinator), Timeline(world.round).scorers
    queue = client.get(f"/api/v1/rounds/{world.round.id}/adjudications/").json()["results"]
    assert [entry["disagreement"] for entry in queue] == [1, 0.5]
    url = f"/api/v1/adjudications/{queue[0]['id']}/"
    assert b"corer" not in client.get(f"{url}signals/").content
    client.put(
        f"{url}annotation/",
        {"revision": 0, "segments": [{"onset": 0, "duration": 30, "label": "movement"}], "done": True},
    )
    assert list(Timeline(world.round).adjudicated) == [(60_000, 30_000, "movement")]
    assert Timeline(world.round).scorers == before


def test_the_home_page_shows_a_scorers_open_rounds_and_progress(world):
    score(world.round, world.scorer, lambda epoch: [(0, 30, "pause")] if epoch.position == 0 else None)
    page, link = client_of(world.scorer).get("/").text, f"/rounds/{world.round.id}/score/"
    assert link in page
    assert "1 of 4" in page
    assert link not in client_of(world.analyst).get("/").text
    rounds.set_closed(world.coordinator, world.round, closed=True)
    assert link not in client_of(world.scorer).get("/").text


def test_adjudication_finds_an_event_that_only_one_scorer_laid_over_a_state(world):
    scored, state = add_round(world, scheme="apneascore"), (0, 30, "asynchronous")
    both = [state, (3, 15, "obstructive-apnea")]
    score(scored, world.scorer, lambda epoch: both)
    score(scored, world.other_scorer, lambda epoch: [state] if epoch.position == 2 else both)
    queue = client_of(world.coordinator).get(f"/api/v1/rounds/{scored.id}/adjudications/").json()["results"]
    assert [(one["id"], one["disagreement"]) for one in queue] == [(str(scored.epochs.get(position=2).id), 0.5)]


def test_a_short_last_epoch_is_never_repeated(world):
    with pytest.raises(InputError, match="2 epochs of full length"):
        add_round(world, epoch_s=50, repeats=3)
    assert [one.duration_ms for one in add_round(world, epoch_s=50, repeats=2).epochs.filter(kind="repeat")] == [
        50_000
    ] * 2


def test_someone_who_saw_the_labels_before_joining_is_not_called_blind(world):
    score(world.round, world.scorer, lambda epoch: HALVES)
    client_of(world.coordinator).get(f"/api/v1/adjudications/{world.assignment.epoch_id}/signals/")
    add_member(world.coordinator, world.study, email=world.coordinator.email, role="scorer")
    joined = [
        rounds.add_scorer(world.coordinator, world.round, email=user.email)
        for user in (world.coordinator, another_scorer(world, "third"))
    ]
    for part in joined:
        score(world.round, part.user, lambda epoch: HALVES)
    assert [epochs_saved_unblinded(part) for part in joined] == [4, 0]


def test_an_epoch_that_is_nearly_all_gap_is_not_counted_as_a_rare_label(world):
    set_tracks(world, offline=[(0, 90_300, "synchronous"), (90_300, 29_700, "no-data")])
    scored = add_round(world, sample={"kind": "stratified", "method": "offline", "epochs": 2, "seed": 1})
    assert scored.sample["strata"] == [["synchronous", 2, 4]]
