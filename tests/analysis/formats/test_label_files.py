import tempfile
from pathlib import Path

import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.formats.annotations.labels import on_one_timeline
from analysis.formats.annotations.mapping import mapped_track, suggested_pattern
from analysis.formats.annotations.registry import read_labels, read_track
from analysis.labels import SIX_PATTERNS
from analysis.tracks import Track
from tests.support.label_files import LABEL_WRITERS

TWO = [(0, 12_500, "synchronous"), (12_500, 1_200_250, "pause")]


def labels_in(tmp_path, text, encoding="utf-8"):
    (tmp_path / "a.csv").write_bytes(text.encode(encoding))
    return read_labels(tmp_path / "a.csv")


@pytest.mark.parametrize("kind", LABEL_WRITERS)
@settings(max_examples=15)
@given(st.lists(st.tuples(st.integers(0, 9000), st.integers(1, 2_000_000), st.sampled_from(SIX_PATTERNS)), min_size=1))
def test_labels_read_back_to_the_millisecond(kind, steps):
    segments, at = [], 0
    for wait, length, label in steps:
        segments.append((at + wait, length, label))
        at += wait + length
    with tempfile.TemporaryDirectory() as folder:
        path = LABEL_WRITERS[kind](Path(folder), [(at / 1000, length / 1000, label) for at, length, label in segments])
        assert list(read_track(path)) == segments


@pytest.mark.parametrize(
    "text",
    [
        "Night 1\r\n\r\nLABEL;Onset;Duration\r\nsynchronous;0;12,5\r\n;;\r\npause;12,5;1.200,25\r\n",
        "start (ms)\tend (ms)\tevent\n0\t12500\tsynchronous\n12500\t1212750\tpause",
        "onset,duration,label\n[min],[s],\n0,12.5,synchronous\n0.2083333,1200.25,pause\n",
        "onset,duration,label\n00:00:00,12.5,synchronous\n00:00:12.5,20:00.25,pause\n",
        "Start Time,End Time,Event\n11:59:55 PM,12:00:07.5 AM,synchronous\n12:00:07.5 AM,12:20:07.75 AM,pause\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_untidy_table_gives_the_clean_ones_labels(tmp_path, text, encoding):
    assert list(labels_in(tmp_path, text, encoding).track) == TWO


def test_apneascores_events_are_read_from_an_old_workbook(tmp_path):
    sheet = (book := xlwt.Workbook()).add_sheet("events")
    for row, cells in enumerate([("BTIME", "ETIME", "TYPE"), (1500, 9000, "CA")]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "s_EVENTS.XLS")
    assert list(read_track(tmp_path / "s_EVENTS.XLS")) == [(1500, 7500, "CA")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,2,pause\n", "titled columns"),
        ("onset,duration,label\n1,soon,pause\n", "Line 2 has 'soon'"),
        ("onset,duration,label\n1,2,pause\n5,-2,pause\n", "Line 3"),
        ("onset;duration;label\n1,250;2;pause\n", "decimal mark"),
        ("onset,duration,label,scorer\n1,2,pause,AB\n1,2,sigh,CD\n", "several scorers"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><PSGAnnotation>&b;</PSGAnnotation>', "XML"),
    ],
)
def test_a_bad_label_file_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        labels_in(tmp_path, text)


def test_raters_with_clock_times_are_aligned_across_midnight(tmp_path):
    early = labels_in(tmp_path, "start,duration,event\n23:59:50,30,pause\n")
    late = labels_in(tmp_path, "start,duration,event\n00:00:05,30,pause\n")
    assert [track.onsets_ms[0] for track in on_one_timeline([early, late])] == [0, 15_000]
    with pytest.raises(InputError, match="clock times"):
        on_one_timeline([early, labels_in(tmp_path, "onset,duration,label\n0,1,pause\n")])


def test_a_mapping_resolves_overlaps_and_fills_only_recorded_time():
    labels = Track.of([(1000, 4000, "MVT"), (2000, 1000, "CA"), (0, 9000, "N2")])
    mapping = {label: suggested_pattern(label) for label in labels.labels}
    track = mapped_track(labels, mapping, fill="synchronous", within=Track.of([(0, 4000, ""), (4500, 1500, "")]))
    assert list(track) == [
        (0, 1000, "synchronous"),
        (1000, 1000, "movement"),
        (2000, 1000, "pause"),
        (3000, 1000, "movement"),
        (4500, 500, "movement"),
        (5000, 1000, "synchronous"),
    ]


def test_a_sigh_marked_over_breathing_is_kept():
    labels = Track.of([(0, 6000, "SYB"), (2000, 1000, "SIH")])
    track = mapped_track(labels, {"SYB": "synchronous", "SIH": "sigh"}, fill=None, within=Track.of([(0, 6000, "")]))
    assert list(track) == [(0, 2000, "synchronous"), (2000, 1000, "sigh"), (3000, 3000, "synchronous")]


def test_dates_that_lost_their_format_are_not_read_as_seconds(tmp_path):
    labels = labels_in(tmp_path, "Start,End,Duration,Event\n42374.75,42374.750347222,30,pause\nTotal,,30,\n")
    assert (labels.clock_s, list(labels.track)) == (18 * 3600, [(0, 30_000, "pause")])
    with pytest.raises(InputError, match="seconds or a spreadsheet's date"):
        labels_in(tmp_path, "Start,Duration,Event\n42374.750347222,30,pause\n")


def test_a_stray_byte_does_not_garble_the_other_letters(tmp_path):
    (tmp_path / "a").write_bytes("onset,duration,label\n0,1,Éveil léger évité\n1,1,a".encode() + b"\xff")
    labels = read_labels(tmp_path / "a")
    assert (labels.track.labels[0], len(labels.warnings)) == ("Éveil léger évité", 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param(
            "Start,End,Event\n23:59:45,00:00:15,N2\n23:59:55,00:00:20,a\n00:10:00,00:10:20,a\n",
            [(0, 30, "N2"), (10, 25, "a"), (615, 20, "a")],
            id="two labels span midnight",
        ),
        pytest.param(
            "Start,Duration,Event\n22:00:00,9,a\n05:00:00,9,a\n22:10:00,9,b\n04:00:00,9,b\n",
            [(0, 9, "a"), (600, 9, "b"), (21_600, 9, "b"), (25_200, 9, "a")],
            id="grouped by label",
        ),
        pytest.param(
            "Start,Duration,Event\n22:00:00,9,a\n05:00:00,9,a\n22:10:00,9,a\n",
            [(0, 9, "a"), (25_200, 9, "a"), (87_000, 9, "a")],
            id="two nights in order",
        ),
        pytest.param(
            "Date,Start,Duration,Event\n2020-01-01,10:00:00,9,a\n2020-01-02,11:00:00,9,a\n",
            [(0, 9, "a"), (90_000, 9, "a")],
            id="a column of dates",
        ),
        pytest.param(
            "Date,Start,Duration,Event\n2020-01-01,23:00:00,9,a\n2020-01-01,01:00:00,9,a\n",
            [(0, 9, "a"), (7200, 9, "a")],
            id="the study's date in every row",
        ),
        pytest.param(
            "Start,End,Duration,Event\n22:00:00,,9,a\n22:01:00,22:01:09,9,a\n",
            [(0, 9, "a"), (60, 9, "a")],
            id="a duration without an end",
        ),
        pytest.param("Start,Duration,Event\n01:10.0,9,a\n", [(70, 9, "a")], id="minutes and seconds"),
    ],
)
def test_clock_times_fall_on_the_right_day(tmp_path, text, expected):
    assert [(at / 1000, length / 1000, label) for at, length, label in labels_in(tmp_path, text).track] == expected


def test_times_whose_hours_a_spreadsheet_dropped_are_refused(tmp_path):
    with pytest.raises(InputError, match="lost their hours"):
        labels_in(tmp_path, "Start,Duration,Event\n59:10.5,9,a\n00:20.0,9,a\n")


@pytest.mark.parametrize("titles", ["Start (ms),End,Event", "Start (millisec),End (millisec),Event"])
def test_a_start_and_an_end_share_their_unit(tmp_path, titles):
    assert list(labels_in(tmp_path, f"{titles}\n1500,9000,a\n").track) == [(1500, 7500, "a")]


@pytest.mark.parametrize(
    "titles",
    ["Start (samples),End (samples),Event", "Onset,Duration [epochs],Event", "Start,End,Event\nsample,sample,"],
)
def test_counts_are_not_taken_for_seconds(tmp_path, titles):
    with pytest.raises(InputError, match="Give it in seconds"):
        labels_in(tmp_path, f"{titles}\n500,1000,a\n")
