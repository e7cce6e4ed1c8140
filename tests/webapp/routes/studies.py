from django.core.files.uploadedfile import SimpleUploadedFile

from tests.webapp.routes.expectation import (
    ANY_SITE,
    COORDINATOR,
    EVERYONE,
    MEMBERS,
    READERS,
    SIGNED_IN,
    UPLOADERS,
    Expect,
)
from webapp.studies.members import add_member


def prepare(world):
    world.secret = add_member(
        world.outsider, world.other_study, email="new@example.org", role="scorer"
    ).invitation_secret


def subject_file(world):
    return {"site": world.site.id, "file": SimpleUploadedFile("subjects.csv", b"code\nNew\n")}


EXPECTATIONS = [
    Expect("home", SIGNED_IN),
    Expect("study", MEMBERS, status=302),
    Expect("people", COORDINATOR),
    Expect("subjects", ANY_SITE),
    Expect("invitation", EVERYONE),
    Expect("api:studies", SIGNED_IN),
    Expect("api:studies", COORDINATOR | {"outsider"}, "POST", 201, lambda w: {"name": "New"}, refused=403),
    Expect("api:study", MEMBERS),
    Expect("api:study", COORDINATOR, "PATCH", 200, lambda w: {"discards_originals": True}),
    Expect("api:sites", SIGNED_IN),
    Expect("api:sites", COORDINATOR, "POST", 201, lambda w: {"study": w.study.id, "name": "New"}),
    Expect("api:site", READERS),
    Expect("api:memberships", SIGNED_IN),
    Expect(
        "api:memberships",
        COORDINATOR,
        "POST",
        201,
        lambda w: {"study": w.study.id, "email": "a@example.org", "role": "analyst"},
    ),
    Expect("api:membership", COORDINATOR, "DELETE", 204),
    Expect("api:subjects", SIGNED_IN),
    Expect("api:subjects", UPLOADERS, "POST", 201, lambda w: {"site": w.site.id, "code": "New"}),
    Expect("api:subject-import", UPLOADERS, "POST", 200, subject_file, options={"format": "multipart"}),
    Expect("api:subject", READERS),
]
