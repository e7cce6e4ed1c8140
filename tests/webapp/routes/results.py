from tests.webapp.routes.expectation import READERS, Expect

EXPECTATIONS = [
    Expect("recording", READERS),
    Expect("api:runs", READERS),
    Expect("api:tracks", READERS),
]
