from tests.webapp.routes.expectation import STUDY_READERS, Expect

EXPECTATIONS = [
    Expect("agreement", STUDY_READERS),
    Expect("api:agreement", STUDY_READERS, status=202),
    Expect("disagreements", STUDY_READERS),
    Expect("api:disagreements", STUDY_READERS),
    Expect("api:epoch-signals", STUDY_READERS, arguments=lambda world: {"epoch_id": world.assignment.epoch_id}),
]
