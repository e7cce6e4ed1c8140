"""What a person may choose about a round's agreement."""

from dataclasses import asdict, dataclass
from typing import Any, Self
from urllib.parse import urlencode
from uuid import UUID

from rest_framework import serializers

from webapp.web.inputs import Shape

CONSENSUS = {
    "majority": "the experts' majority",
    "em": "the expectation-maximisation consensus",
    "adjudicated": "the adjudicated consensus",
}
_COLUMNS = {"site": "recording__subject__site", "subject": "recording__subject", "recording": "recording"}


class AgreementQuery(Shape):
    consensus = serializers.ChoiceField(list(CONSENSUS), default="majority")
    site = serializers.UUIDField(required=False)
    subject = serializers.UUIDField(required=False)
    recording = serializers.UUIDField(required=False)
    seed = serializers.IntegerField(min_value=0, max_value=2**32, default=0, help_text="Of the bootstrap.")
    as_of = serializers.UUIDField(required=False, help_text="From a 202: that result, even if labels change meanwhile.")


@dataclass(frozen=True)
class Options:
    consensus: str = "majority"
    site: UUID | str | None = None
    subject: UUID | str | None = None
    recording: UUID | str | None = None
    seed: int = 0

    @classmethod
    def from_query(cls, query: object) -> Self:
        return cls(**{name: value for name, value in AgreementQuery.checked(query).items() if name != "as_of"})

    @property
    def narrowing(self) -> dict[str, Any]:
        """For a query of epochs."""
        return {column: getattr(self, name) for name, column in _COLUMNS.items() if getattr(self, name)}

    def as_json(self) -> dict[str, Any]:
        return {name: str(value) if isinstance(value, UUID) else value for name, value in asdict(self).items()}

    def as_query(self, **more: object) -> str:
        return urlencode({name: value for name, value in (asdict(self) | more).items() if value})
