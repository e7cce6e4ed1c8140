import datetime

import numpy as np
import pytest

from analysis.errors import InputError, NeedsChannels
from analysis.formats.loading import read_recording
from analysis.formats.registry import open_source
from tests.support.writers import belts, rows_of, write_rows

SAMPLES = belts(20)
ROWS = rows_of(SAMPLES, 50)


def text(titles="time,Thorax,Abdomen", time=None):
    rows = [[time(i / 50), *row[1:]] if time else row for i, row in enumerate(ROWS)]
    return "\n".join([titles, *map(",".join, rows), ""])


def clock(seconds):
    minutes, seconds = divmod((86390 + seconds) % 86400, 60)
    return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"


def saved(tmp_path, content):
    (tmp_path / "a").write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path / "a"


UNTIDY = {
    "utf-16": text().encode("utf-16"),
    "utf-16 without a mark": text().encode("utf-16-le"),
    "byte-order mark": text().encode("utf-8-sig"),
    "windows code page": f"Étude du sommeil\n{text()}".encode("cp1252"),
    "semicolons and decimal commas": text().replace(",", ";").replace(".", ","),
    "tabs": text().replace(",", "\t"),
    "spaces": text().replace(",", "   "),
    "excel's separator line": "sep=;\n" + text().replace(",", ";"),
    "quotes": "\n".join('"' + line.replace(",", '","') + '"' for line in text().splitlines()),
    "upper case": text().upper(),
    "titles above": "Sleep laboratory\nBed,4\n\n" + text(),
    "units row": text("time,Thorax,Abdomen\ns,mV,mV"),
    "unusual units": text("time,Thorax,Abdomen\ns,ADC counts,ADC counts"),
    "units in the titles": text("time_s,Thorax_mV,Abdomen (cm)"),
    "titles with spaces, aligned by spaces": text("Time (s),RIB CAGE,Abdomen").replace(",", "   "),
    "remarks in a few rows": text("time,Thorax,Abdomen,Event").replace("\n3.0000,", ",feed\n3.0000,"),
    "mostly words": text("id,site,state,position,time,Thorax,Abdomen", lambda s: f"P1,North,asleep,prone,{s:.2f}"),
    "numbered by R": text(time=lambda s: f'"{s * 50 + 1:.0f}",{s:.2f}'),
    "a run of empty rows": text().replace("\n3.0000,", "\n,," * 40 + "\n3.0000,"),
    "empty rows": text().replace("\n1.", "\n\n,,\n1."),
    "totals below": text() + "Total,1.5,2.5\n",
    "totals below clock times": text(time=clock) + "Total,1.5,2.5\n-----\n",
    "two times missing": text().replace("\n0.0000,", "\n,").replace("\n7.0000,", "\nNaN,"),
    "old line ends": text().replace("\n", "\r"),
    "trailing separators": text().replace("\n", ",\r\n"),
    "milliseconds": text("Time (ms),Thorax,Abdomen", lambda s: f"{s * 1000:.0f}"),
    "unix time": text("timestamp,Thorax,Abdomen", lambda s: f"{1.7e9 + s:.2f}"),
    "clock over midnight": text(time=clock),
    "dates": text(time=lambda s: f"{'31/12/2023' if s < 10 else '01/01/2024'} {clock(s)}"),
}


@pytest.mark.parametrize("kind", UNTIDY)
def test_an_untidy_table_gives_the_clean_ones_result(tmp_path, kind):
    recording = read_recording(saved(tmp_path, UNTIDY[kind]))
    assert np.column_stack(list(recording.signals.values())) == pytest.approx(SAMPLES, abs=1e-5)


@pytest.mark.parametrize("nothing", ["", "NaN", "#N/A", "#DIV/0!"])
def test_one_empty_cell_is_bridged_and_a_second_of_them_is_a_gap(tmp_path, nothing):
    rows = [[row[0], nothing if i == 99 or 500 <= i < 550 else row[1], row[2]] for i, row in enumerate(ROWS)]
    recording = read_recording(saved(tmp_path, "time,RC,AB\n" + "\n".join(map(",".join, rows))))
    assert recording.signals["ribcage"][:500] == pytest.approx(SAMPLES[:500, 0], abs=0.03)
    assert np.flatnonzero(~recording.recorded()).tolist() == list(range(500, 550))


def test_times_that_contradict_a_declared_rate_win_and_are_reported(tmp_path):
    recording = read_recording(saved(tmp_path, "Sampling rate: 100 Hz\n" + text()))
    assert recording.duration_s == 20
    assert "stated as 100 Hz, but the times show 50 Hz" in recording.warnings[0]


def test_times_that_only_count_rows_give_no_rate(tmp_path):
    path = saved(tmp_path, text(time=lambda s: f"{s * 50:.0f}"))
    with pytest.raises(NeedsChannels, match="sampling rate"):
        read_recording(path)
    assert read_recording(path, rate_hz=25).duration_s == 40


def test_a_comma_that_could_be_either_is_asked_about(tmp_path):
    path = saved(tmp_path, "".join(f"{10 + i * 7 % 13},{11 + i % 70}\n" for i in range(200)))
    with pytest.raises(NeedsChannels, match="one number or two"):
        open_source(path)
    recording = read_recording(path, channels={"respiration": "1"}, rate_hz=50, decimal_mark=",")
    assert recording.signals["respiration"][1] == pytest.approx(17.12)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("3.0000,oops,1", "Line 152 has 'oops'"),
        ("1.0000,1,1", "does not increase"),
        ("3.0000,1,2,3", "Line 152 holds more"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, cause):
    with pytest.raises(InputError, match=cause):
        read_recording(saved(tmp_path, text().replace(",".join(ROWS[150]), row)))


@pytest.mark.parametrize(("cell", "cause"), [("about 1", "Line 2 has 'about 1'"), ("1\0", "Line 2 holds the control")])
def test_a_bad_first_row_is_not_taken_for_a_title(tmp_path, cell, cause):
    with pytest.raises(InputError, match=cause):
        read_recording(saved(tmp_path, text().replace(ROWS[0][1], cell, 1)))


@pytest.mark.parametrize("first", [100, 590])
@pytest.mark.parametrize("empty", [",", "", "NaN,NaN"])
def test_a_run_of_empty_rows_without_times_keeps_its_place(tmp_path, first, empty):
    rows = [empty if first <= i < first + 200 else ",".join(row[1:]) for i, row in enumerate(ROWS)]
    recording = read_recording(saved(tmp_path, "RC,AB\n" + "\n".join(rows) + "\n" * 30), rate_hz=50)
    assert np.flatnonzero(~recording.recorded()).tolist() == list(range(first, first + 200))
    assert recording.signals["ribcage"][first + 200 :] == pytest.approx(SAMPLES[first + 200 :, 0], abs=1e-5)


def test_a_table_without_times_may_begin_with_missing_samples(tmp_path):
    content = "RC,AB\n" + "NaN,NaN\n" * 900 + "\n".join(",".join(row[1:]) for row in ROWS)
    assert read_recording(saved(tmp_path, content), rate_hz=50).signals["ribcage"][900:] == pytest.approx(
        SAMPLES[:, 0], abs=1e-5
    )


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("RC,AB\n" + "".join(",".join(row[1:]) + "\n" + ",\n" * (i == 9) for i, row in enumerate(ROWS)), "1 empty row"),
        (text() + "20.0000,1e", "middle of line 1002"),
        (text(time=lambda s: f"{s} sec"), "times could not be read"),
    ],
    ids=["an empty row without times", "cut short", "unreadable times"],
)
def test_what_is_left_out_is_reported(tmp_path, content, warning):
    recording = read_recording(saved(tmp_path, content), rate_hz=50)
    assert recording.duration_s == 20
    assert [warning in note for note in recording.warnings] == [True]


@pytest.mark.parametrize(
    ("above", "rate_hz"),
    [
        ("Sample rate,50,50", 50),
        ("Sample rate,50 Hz,50 Hz", 50),
        ("Sample rate,62.5,", 62.5),
        ("Sample rate,50,25", None),
        ("Sample rate: 1,000 Hz", None),
        ("SpO2 sample rate: 1\nThorax sample rate: 50", None),
    ],
)
def test_a_stated_rate_is_used_only_if_it_reads_one_way(tmp_path, above, rate_hz):
    content = "\n".join([above, "Thorax,Abdomen", *(",".join(row[1:]) for row in ROWS)])
    assert [channel.rate_hz for channel in open_source(saved(tmp_path, content)).channels] == [rate_hz] * 2


def test_a_first_column_in_seconds_gives_the_times_whatever_its_title(tmp_path):
    content = text("Sampling rate: 50\nTime since start (s),Thorax,Abdomen", lambda s: f"{s + 100 * (s >= 10):.2f}")
    assert open_source(saved(tmp_path, content)).gaps == ((10, 110),)


def test_channels_with_times_of_their_own_are_not_read_by_the_first_ones(tmp_path):
    content = "Time,Thorax,Time,Abdomen\n" + "".join(f"{i / 50},{i % 7},{i / 25},{i % 5}\n" for i in range(100))
    with pytest.raises(InputError, match="Columns 1 and 3 hold different times"):
        open_source(saved(tmp_path, content))


def test_a_workbooks_column_of_dates_is_not_taken_for_its_clock(tmp_path):
    rows = [[datetime.date(2020, 1, 1), datetime.time(22, 0, i // 10, i % 10 * 100_000), i % 7] for i in range(100)]
    source = open_source(write_rows(tmp_path / "a.xlsx", [["Date", "Time", "Thorax"], *rows]))
    assert (source.duration_s, source.clock_s) == (10, 22 * 3600)
