from tests.webapp.routes.expectation import ANY_SITE, COORDINATOR, READERS, SIGNED_IN, UPLOADERS, Expect
from webapp.results.access import default_run
from webapp.results.services import request_rerun


def prepare(world):
    world.run = default_run(world.recording)
    world.rerun = request_rerun(world.staff, world.recording, method="offline", parameters={})


EXPECTATIONS = [
    Expect("recording", READERS),
    Expect("event-rules", ANY_SITE),
    Expect("api:methods", SIGNED_IN),
    Expect("api:runs", READERS),
    Expect("api:analyses", UPLOADERS, "POST", 202),
    Expect("api:reruns", UPLOADERS, "POST", 201, lambda world: {"method": "offline"}),
    Expect("api:rerun", READERS),
    Expect("api:tracks", READERS),
    Expect("api:run-details", READERS),
    Expect("api:statistic", READERS, body=lambda world: {"statistic": "phase"}),
    Expect("api:frequency", READERS),
    Expect("api:events", READERS),
    Expect("api:events-file", READERS),
    Expect("api:event-tracks", READERS),
    Expect("api:rule-sets", ANY_SITE),
    Expect("api:rule-sets", COORDINATOR, "POST", 201, lambda world: {"name": "Ours"}),
    Expect("api:rule-set-in-use", COORDINATOR, "PUT", body=lambda world: {"name": "infant-15s"}),
]
