from django.utils import timezone

from tests.webapp.routes.expectation import COORDINATOR, SIGNED_IN, UPLOADERS, Expect


def prepare(world):
    world.deleted = world.subject.recordings.create(number=99, uploaded_by=world.staff, deleted_at=timezone.now())


EXPECTATIONS = [
    Expect("audit", COORDINATOR),
    Expect("deleted", UPLOADERS | {"other_staff"}),
    Expect("erasure", UPLOADERS),
    Expect("api:audit", COORDINATOR),
    Expect("api:audit-file", COORDINATOR),
    Expect("api:sign-in", COORDINATOR, "PUT", 200, lambda world: {"requires_totp": False}),
    Expect("api:deleted", SIGNED_IN),
    Expect("api:restore", UPLOADERS, "POST", 204, arguments=lambda world: {"recording_id": world.deleted.id}),
    Expect("api:erasure", UPLOADERS, "POST", 204, lambda world: {"code": world.subject.code}),
]
