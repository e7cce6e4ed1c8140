"""A document as PDF."""

import json
from pathlib import Path
from typing import Any

import typst

from webapp.documents import fonts
from webapp.documents.cells import printed_note, printed_rows
from webapp.documents.model import Block, Document, Table, Text
from webapp.documents.pictures import picture_of

_LAYOUT = Path(__file__).parent / "layout.typ"


def _block(block: Block, printer: fonts.Printer) -> dict[str, Any]:
    if isinstance(block, Text):
        return {"kind": block.style, "text": printer(block.text)}
    if isinstance(block, Table):
        return {
            "kind": "table",
            "title": printer(block.title),
            "header": [printer(column.title) for column in block.columns] if block.has_header else [],
            "numbers": [column.kind != "text" for column in block.columns],
            "rows": [[printer(cell.text) for cell in row] for row in printed_rows(block)],
            "note": printer(printed_note(block) if block.rows else block.empty),
        }
    picture = picture_of(block, "svg", printer=printer).decode()
    return {"kind": "chart", "title": printer(block.title), "svg": picture, "note": printer(block.note)}


def pdf_of(document: Document) -> bytes:
    printer = fonts.Printer()
    data = {
        "font": fonts.FAMILY,
        "title": printer(document.title),
        "notice": document.notice,
        "sections": [
            {"title": printer(section.title), "blocks": [_block(block, printer) for block in section.blocks]}
            for section in document.sections
        ],
        "warning": printer.warning(),
    }
    return typst.compile(
        str(_LAYOUT), sys_inputs={"data": json.dumps(data)}, font_paths=[str(fonts.FOLDER)], ignore_system_fonts=True
    )
