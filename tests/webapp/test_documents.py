"""Long names must not crowd out a chart, or run into a table's next column."""

import io

import numpy as np
from PIL import Image

from webapp.documents.charts import Bars, Chart, Plot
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
