from tests.webapp.routes.expectation import COORDINATOR, SCORER, SCORERS, SIGNED_IN, STUDY_READERS, Expect
from webapp.scoring.training import create_training, start_attempt


def prepare(world):
    world.epoch, world.part = world.assignment.epoch, world.assignment.scorer
    world.training = create_training(
        world.coordinator, world.study, name="T", scheme="four-state", test_epochs=2, pass_mark=0.8
    )
    world.attempt = start_attempt(world.scorer, world.training, kind="test")
    world.exercise = world.attempt.exercises.first()


def named(world):
    return {"study": world.study.id, "name": "New"}


def new_round(world):
    return {**named(world), "recordings": [world.recording.id], "scorers": [world.scorer.email]}


def new_scheme(world):
    return {**named(world), "labels": [{"name": "a", "key": "a"}, {"name": "b", "key": "b"}]}


def labels(world):
    return {"revision": 0, "segments": []}


EXPECTATIONS = [
    Expect("rounds", STUDY_READERS),
    Expect("preparation", COORDINATOR),
    Expect("round", STUDY_READERS),
    Expect("queue", SCORERS),
    Expect("workbench", SCORERS),
    Expect("adjudication", COORDINATOR),
    Expect("attempt", SCORER),
    Expect("api:schemes", STUDY_READERS, body=named),
    Expect("api:schemes", COORDINATOR, "POST", 201, new_scheme),
    Expect("api:queue", SIGNED_IN),
    Expect("api:rounds", SIGNED_IN),
    Expect("api:rounds", COORDINATOR, "POST", 201, new_round),
    Expect("api:round", STUDY_READERS),
    Expect("api:round", COORDINATOR, "PATCH", body=lambda w: {"closed": True}),
    Expect("api:scorers", STUDY_READERS),
    Expect("api:scorers", COORDINATOR, "POST", 201, lambda w: {"email": w.scorer.email}),
    Expect("api:scorer", COORDINATOR, "DELETE", 204),
    Expect("api:assignments", SCORERS),
    Expect("api:assignment-signals", SCORER),
    Expect("api:annotation", SCORER),
    Expect("api:annotation", SCORER, "PUT", body=labels),
    Expect("api:revisions", SCORER),
    Expect("api:adjudications", COORDINATOR),
    Expect("api:adjudication-signals", COORDINATOR),
    Expect("api:decision", COORDINATOR),
    Expect("api:decision", COORDINATOR, "PUT", body=labels),
    Expect("api:trainings", SIGNED_IN),
    Expect("api:trainings", COORDINATOR, "POST", 201, named),
    Expect("api:attempts", COORDINATOR),
    Expect("api:attempts", SCORERS, "POST", 201, lambda w: {"kind": "test"}),
    Expect("api:attempt", SCORER),
    Expect("api:exercise-signals", SCORER),
    Expect("api:exercise", SCORER),
    Expect("api:exercise", SCORER, "PUT", body=labels),
    Expect("api:feedback", SCORER, status=409),
]
