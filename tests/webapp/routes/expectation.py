"""How a module of this folder says who may use a route. Each lists `EXPECTATIONS`, and may `prepare(world)`."""

from collections.abc import Callable
from dataclasses import dataclass

COORDINATOR = frozenset({"coordinator"})
SCORER = frozenset({"scorer"})
SCORERS = SCORER | {"other_scorer"}
UPLOADERS = COORDINATOR | {"staff"}
STUDY_READERS = COORDINATOR | {"analyst"}
READERS = UPLOADERS | STUDY_READERS
ANY_SITE = READERS | {"other_staff"}
MEMBERS = ANY_SITE | SCORERS
SIGNED_IN = MEMBERS | {"outsider"}
EVERYONE = SIGNED_IN | {"nobody"}


@dataclass(frozen=True)
class Expect:
    """An argument such as `round_id` is filled with `world.round.id`, any other with the world's attribute."""

    route: str
    allowed: frozenset[str]
    method: str = "GET"
    status: int | tuple[int, ...] = 200
    body: Callable | None = None
    refused: int = 404
    options: dict | None = None
    """For the test client, such as `format` or `headers`."""
    arguments: Callable | None = None
