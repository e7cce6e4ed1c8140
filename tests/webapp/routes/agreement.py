from tests.webapp.routes.expectation import STUDY_READERS, Expect

EXPECTATIONS = [
    Expect("agreement", STUDY_READERS),
    Expect("api:agreement", STUDY_READERS, status=202),
]
