"""A validation as the sections of a document."""

from typing import Any

from webapp.agreement.options import CONSENSUS
from webapp.documents.model import Block, Document, Section, Text
from webapp.scoring.sampling import describe
from webapp.validation.models import Validation
from webapp.validation.sections import curves, held_out, thesis
from webapp.validation.services import is_outdated
from webapp.web.filters import duration

_OF_THE_PAPERS = ("b_plus", "b_minus", "effort_abdomen", "movement_ratio_abdomen", "phase")


def drawn_statistics(result: dict[str, Any], wanted: str | None) -> list[str]:
    """The one that was asked for, then those that the papers draw."""
    return [name for name in dict.fromkeys([wanted, *_OF_THE_PAPERS]) if name and result["statistics"][name]["pooled"]]


def validation_document(validation: Validation, result: dict[str, Any], drawn: list[str]) -> Document:
    reference = CONSENSUS.get(validation.reference, validation.reference)
    opening: list[Block] = [
        Text(
            f"Against {reference}: {duration(result['labelled_s'])} of labels in {result['recordings']} recordings "
            f"of {result['subjects']} subjects. {describe(validation.round.sample)} Eupnea {result['version']}."
        )
    ]
    if is_outdated(validation):
        opening.append(Text("The round's labels have changed since this validation. Run it again.", "notice"))
    sections = [
        Section("Cross-validation", [*opening, *held_out.blocks(result)]),
        Section("Test statistics", curves.blocks(result, drawn)),
        Section("Segments and events", thesis.segment_blocks(result)),
        Section("The automatic pause threshold (thesis Eq. 5.17)", thesis.regression_blocks(result)),
    ]
    return Document(f"Validation in {validation.round.name}", sections, validation.round.study.simulated)
