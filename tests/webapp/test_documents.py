"""Long names must not crowd out a chart or run into a table's next column, and a page break must not mislead."""

import io

import numpy as np
from PIL import Image
from pypdf import PdfReader

from webapp.documents.charts import Bars, Chart, Plot
from webapp.documents.model import Column, Document, Section, Table, Text
from webapp.documents.pdf import pdf_of
from webapp.documents.pictures import picture_of
from webapp.documents.plotly_figures import figure_of

NAMES = [f"University Children's Hospital of the Northern Region, campus {number}" for number in range(6)]


def test_long_names_leave_room_for_the_bars_and_stay_distinct():
    plot = Plot([Bars(list(range(6)), [1] * 6, colour="#ff0000")], x_names=NAMES)
    chart = Chart("bars", "", [plot], height_px=160)
    pixels = np.array(Image.open(io.BytesIO(picture_of(chart, "png"))).convert("RGB"))
    assert (pixels == (255, 0, 0)).all(axis=2).any(axis=1).sum() > 250
    shown = figure_of(chart)["layout"]["xaxis"]["ticktext"]
    assert len(set(shown)) == 6
    assert max(map(len, shown)) < len(NAMES[0])


def test_a_long_code_stays_in_its_column_of_a_wide_table():
    columns = [Column("Subject"), Column("Site"), *[Column("Suspected obstructive apnea", "rate")] * 8]
    table = Table("rates", "", columns, [("Щ" * 24, f"North {NAMES[0]}", *[1.5] * 8)])
    pieces = []
    PdfReader(io.BytesIO(pdf_of(Document("Study", [Section("", [table])], simulated=False)))).pages[0].extract_text(
        visitor_text=lambda text, matrix, own, *_: pieces.append((text, matrix[4] + own[4], matrix[5] + own[5]))
    )
    code = [piece for piece in pieces if "Щ" in piece[0]]
    assert sum(text.count("Щ") for text, _, _ in code) == 24
    site_x = next(x for text, x, _ in pieces if text.strip().startswith("North "))
    letter_pt = 1.09 * 6.5
    assert max(x + letter_pt * text.count("Щ") for text, x, _ in code) < site_x


def test_a_table_without_a_title_begins_on_the_page_of_its_chart():
    """Alone at the top of a page, it would seem to belong to the next chart."""
    chart = Chart("tall", "Its chart", [Plot([Bars([0], [1])])], height_px=1125)
    table = Table("own", "", [Column("Label")], [("pause",)])
    document = Document("Round", [Section("", [*[Text("A line.")] * 3, chart, table])], simulated=False)
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(pdf_of(document))).pages]
    assert [("Its chart" in text, "pause" in text) for text in pages] == [(False, False), (True, True)]
