from tests.support.world import add_round, client_of, score
from webapp.scoring.models import Exercise
from webapp.scoring.serializers import segments_from


def new_training(world, **more):
    body = {"study": world.study.id, "name": "Basics", "test_epochs": 2, **more}
    return client_of(world.coordinator).post("/api/v1/trainings/", body).json()["id"]


def sit(client, training, kind, answer):
    attempt = client.post(f"/api/v1/trainings/{training}/attempts/", {"kind": kind}).json()
    for exercise in Exercise.objects.filter(attempt=attempt["id"]):
        body = {"revision": 0, "segments": segments_from(answer(exercise.reference)), "done": True}
        assert client.put(f"/api/v1/exercises/{exercise.id}/annotation/", body).status_code == 200
    return client.get(f"/api/v1/attempts/{attempt['id']}/").json()


def test_a_round_opens_only_to_those_who_passed_its_test(world):
    training, client = new_training(world), client_of(world.scorer)
    first = add_round(world, training=training).scorers.get(number=1).assignments.first()
    url = f"/api/v1/assignments/{first.id}/signals/"
    assert sit(client, training, "practice", lambda truth: truth)["passed"] is False
    assert sit(client, training, "test", lambda truth: [[0, 30_000, "pause"]])["passed"] is False
    assert sit(client, training, "test", lambda truth: [[row[0], 20, row[2]] for row in truth])["passed"] is False
    assert client.get(url).status_code == 409
    passed = sit(client, training, "test", lambda truth: truth)
    assert (passed["kappa"], passed["passed"]) == (1, True)
    assert client.get(url).status_code == 200

    exercise = f"/api/v1/exercises/{passed['exercises'][0]}/"
    assert client.get(f"{exercise}feedback/").status_code == 409
    assert client.put(f"{exercise}annotation/", {"revision": 1, "segments": []}).status_code == 409


def test_a_test_is_never_shorter_than_the_coordinator_set(world):
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, lambda epoch: [(0, 10, "pause"), (10, 20, "synchronous")])
    training = new_training(world, reference_round=world.round.id)
    score(world.round, world.scorer, lambda epoch: None if epoch.position else [(0, 30, "movement")])
    answer = client_of(world.scorer).post(f"/api/v1/trainings/{training}/attempts/", {"kind": "test"})
    assert (answer.status_code, "enough agreed epochs" in answer.text) == (409, True)


def test_practice_on_reference_epochs_gives_away_neither_the_test_nor_an_open_round(world):
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, lambda epoch: [(0, 10, "pause"), (10, 20, "synchronous")])
    training, client = new_training(world, reference_round=world.round.id), client_of(world.scorer)
    attempts = [
        sit(client, training, kind, lambda truth: [[0, 30_000, "synchronous"]]) for kind in ("practice", "test")
    ]
    assert len({exercise.epoch_id for exercise in Exercise.objects.all()}) == 4
    url = f"/api/v1/exercises/{attempts[0]['exercises'][0]}/feedback/"
    assert round(client.get(url).json()["observed_agreement"], 3) == 0.667
    add_round(world)
    assert client.get(url).status_code == 409


def test_an_epoch_that_was_practised_stays_out_of_the_test_when_more_are_agreed(world):
    agreed, source = [(0, 10, "pause"), (10, 10, "synchronous")], add_round(world, epoch_s=20)
    score(world.round, world.scorer, lambda epoch: [])
    score(source, world.scorer, lambda epoch: agreed)
    score(source, world.other_scorer, lambda epoch: agreed if epoch.position else None)
    training, client = new_training(world, reference_round=source.id), client_of(world.scorer)
    sit(client, training, "practice", lambda truth: truth)
    score(source, world.other_scorer, lambda epoch: None if epoch.position else agreed)
    sit(client, training, "test", lambda truth: truth)
    epochs = list(Exercise.objects.values_list("epoch", flat=True))
    assert len(set(epochs)) == len(epochs) == 5
