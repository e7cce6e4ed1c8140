import uuid

from tests.webapp.routes.expectation import Expect
from webapp.jobs.models import Job

ADMINS = frozenset({"coordinator", "outsider"})


def prepare(world):
    world.job = Job.objects.create(
        kind="recordings.import", target_id=uuid.uuid4(), status="failed", error="secret-name"
    )


EXPECTATIONS = [
    Expect("operations", ADMINS),
    Expect("api:operations", ADMINS),
    Expect("api:retry", ADMINS, "POST", 201),
]
