"""A round's agreement as the sections of a document."""

from collections.abc import Sequence

from webapp.agreement.sections import headline, kappas, raters
from webapp.agreement.sections.shown import Shown, leading_method
from webapp.documents.model import Section

__all__ = ["Shown", "agreement_sections", "leading_method"]


def agreement_sections(shown: Shown, *, detailed: Sequence[str]) -> list[Section]:
    """`detailed` names the methods whose confusion matrices are drawn."""
    return [
        headline.headline(shown),
        kappas.kappas(shown),
        raters.raters(shown),
        *([raters.against_consensus(shown, detailed)] if detailed and shown.has_experts else []),
        kappas.by_group(shown),
    ]
