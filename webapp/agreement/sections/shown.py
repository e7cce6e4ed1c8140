"""What the sections are drawn from."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from webapp.agreement.options import CONSENSUS, Options
from webapp.scoring.models import Round

FITTED_MARK = "†"
FITTED_NOTE = f"{FITTED_MARK} Measured on data that the method's model was fitted to, so it may be optimistic."


def leading_method(result: dict[str, Any], wanted: str | None) -> str:
    """The one that the headline is about; empty if the round has none."""
    return str(
        next(name for name in (wanted, "eupnea", *result["methods"], "") if name in result["methods"] or name == "")
    )


@dataclass(frozen=True)
class Shown:
    round: Round
    options: Options
    result: dict[str, Any]
    method: str

    @property
    def methods(self) -> dict[str, dict[str, Any]]:
        return dict(self.result["methods"])

    @property
    def has_experts(self) -> bool:
        return len(self.result["raters"]) >= 2

    @property
    def consensus(self) -> str:
        return CONSENSUS[self.options.consensus]

    def marked(self, method: str) -> str:
        return f"{method} {FITTED_MARK}" if self.methods[method]["fitted_to"] else method

    def fitted_note(self, *methods: str) -> str:
        return FITTED_NOTE if any(self.methods[name]["fitted_to"] for name in methods or self.methods) else ""

    def url(self, page: str, **more: object) -> str:
        return f"{reverse(page, args=[self.round.id])}?{self.options.as_query(**more)}"
