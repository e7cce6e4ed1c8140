from tests.webapp.routes.expectation import READERS, Expect


def prepare(world):
    world.method = "offline"


EXPECTATIONS = [
    Expect("api:track-file", READERS),
    Expect("api:recording-pdf", READERS),
]
