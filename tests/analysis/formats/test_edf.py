import datetime
import tracemalloc

import edfio
import numpy as np
import pytest

from analysis.errors import InputError
from analysis.formats.loading import read_recording
from analysis.formats.privacy import blanked
from analysis.formats.registry import open_source
from tests.support.files import identified_edf
from tests.support.writers import belts, write_edf, write_edf_plus


def patched(path, at, text):
    content = bytearray(path.read_bytes())
    content[at : at + len(text)] = text
    path.write_bytes(content)
    return path


def test_the_records_of_a_discontinuous_file_keep_their_times(tmp_path):
    path = patched(write_edf_plus(tmp_path, belts(20), 50), 192, b"EDF+D")
    content = path.read_bytes()
    for second in range(10, 20):
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 30))
    path.write_bytes(content)
    assert open_source(path).gaps == ((10, 40),)
    assert np.flatnonzero(~read_recording(path).recorded()).tolist() == list(range(500, 2000))


def test_a_file_cut_short_keeps_its_whole_records_and_says_so(tmp_path):
    path = write_edf(tmp_path, belts(20), 50)
    path.write_bytes(path.read_bytes()[:-250])
    recording = read_recording(path)
    assert recording.duration_s == 18
    assert "announces 20 records" in recording.warnings[0]
    assert "150 bytes were dropped" in recording.warnings[0]


@pytest.mark.parametrize("count", [b"-1      ", b"99999999"])
def test_a_wrong_record_count_allocates_nothing(tmp_path, count):
    path = patched(write_edf(tmp_path, belts(20), 50), 236, count)
    tracemalloc.start()
    recording, (_, peak) = read_recording(path), tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (recording.duration_s, len(recording.warnings)) == (20, 1)
    assert peak < 5e6


def test_only_the_channels_in_use_are_checked(tmp_path):
    path = patched(write_edf(tmp_path, belts(20), 50), 256 + 2 * 104, b"broken  ")  # The first physical minimum.
    with pytest.raises(InputError, match="range of 'Thorax'"):
        read_recording(path)
    assert read_recording(patched(path, 256, b"EEG   ")).belts == ("abdomen",)


def test_an_impossible_start_leaves_the_clock_unknown(tmp_path):
    path = write_edf(tmp_path, belts(20), 50, starttime=datetime.time(22, 30))
    assert open_source(path).clock_s == 81000
    assert open_source(patched(path, 168, b"31.02.xx25.61.00")).clock_s is None
    assert read_recording(path).duration_s == 20


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Débit µV".encode("latin-1"), "Débit µV"),
        ("Débit µV".encode(), "Débit µV"),
        ("Canule nasale dé".encode()[:16], None),
    ],
)
def test_labels_are_decoded_tolerantly(tmp_path, label, name):
    source = open_source(patched(write_edf(tmp_path, belts(20), 50), 256, label.ljust(16)))
    assert source.channels[0].name == name or (name is None and source.channels[0].name.startswith("Canule nasale d"))


def test_blanking_removes_people_and_dates_and_keeps_the_signals():
    content = identified_edf()
    before, after = edfio.read_edf(content), edfio.read_edf(clean := blanked(content))
    assert all(
        secret in content and secret not in clean
        for secret in (b"Lovelace", b"Babbage", b"Menabrea", b"MAR-2021", b"MAY-2021")
    )
    assert (clean[168:176], after.starttime) == (b"01.01.85", before.starttime)
    assert np.array_equal(after.signals[0].data, before.signals[0].data)


def test_a_table_that_begins_like_an_edf_header_is_not_blanked():
    table = b"0       " * 40 + b"\n"
    assert blanked(table) == table
