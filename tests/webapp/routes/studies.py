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


EXPECTATIONS = [
    Expect("home", SIGNED_IN),
    Expect("study", MEMBERS, status=302),
    Expect("people", COORDINATOR),
    Expect("subjects", ANY_SITE),
    Expect("invitation", EVERYONE),
    Expect("api:studies", SIGNED_IN),
    Expect("api:studies", COORDINATOR | {"outsider"}, "POST", 201, lambda w: {"name": "New"}, refused=403),
    Expect("api:study", MEMBERS),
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
    Expect("api:subject", READERS),
]
