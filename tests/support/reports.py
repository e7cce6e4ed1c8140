"""Reads downloaded reports with independent libraries."""

import io

import openpyxl
from pypdf import PdfReader


def text_of(response):
    assert response.status_code == 200, response.content
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages).split())


def sheets_of(response):
    book = openpyxl.load_workbook(io.BytesIO(response.content))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    return {sheet.title: list(sheet.values) for sheet in book}
