from tests.webapp.routes.expectation import COORDINATOR, SCORER, SCORERS, SIGNED_IN, STUDY_READERS, Expect


def new_round(world):
    return {"study": world.study.id, "name": "New", "recordings": [world.recording.id], "scorers": [world.scorer.email]}


EXPECTATIONS = [
    Expect("rounds", STUDY_READERS),
    Expect("round", STUDY_READERS),
    Expect("queue", SCORERS),
    Expect("workbench", SCORERS),
    Expect("api:rounds", SIGNED_IN),
    Expect("api:rounds", COORDINATOR, "POST", 201, new_round),
    Expect("api:round", STUDY_READERS),
    Expect("api:assignments", SCORERS),
    Expect("api:assignment-signals", SCORER),
    Expect("api:annotation", SCORER),
    Expect("api:annotation", SCORER, "PUT", body=lambda w: {"revision": 0, "segments": []}),
]
