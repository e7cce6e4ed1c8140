"""A document as the context of the template `documents/document.html`."""

from typing import Any

from webapp.documents.cells import printed_note, printed_rows
from webapp.documents.model import Block, Document, Table, Text
from webapp.documents.plotly_figures import figure_of


def _block(block: Block) -> dict[str, Any]:
    if isinstance(block, Text):
        return {"text": block}
    if isinstance(block, Table):
        return {"table": block, "rows": printed_rows(block), "note": printed_note(block)}
    return {"chart": block, "figure": figure_of(block)}


def page_context(document: Document, *, files_url: str, query: str = "") -> dict[str, Any]:
    """`files_url` is the API folder of `report.pdf`, `report.xlsx` and `charts/`."""
    sections = [{"title": one.title, "blocks": list(map(_block, one.blocks))} for one in document.sections]
    return {"sections": sections, "files_url": files_url, "files_query": f"?{query}" if query else ""}
