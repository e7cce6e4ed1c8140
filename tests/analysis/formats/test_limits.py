import gzip
import io
import tarfile
import zipfile

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.formats.limits import OverLimit
from analysis.formats.loading import read_recording
from analysis.formats.registry import open_source
from analysis.formats.source import RawLayout
from tests.support.writers import belts, write_edf, write_wfdb


@pytest.mark.parametrize(
    ("setting", "value", "cause"),
    [("MAX_UPLOAD_BYTES", "1000", "1,000 bytes"), ("MAX_CHANNELS", "1", "2 channels"), ("MAX_DAYS", "0", "0 days")],
)
def test_each_limit_can_be_set(tmp_path, monkeypatch, setting, value, cause):
    monkeypatch.setenv(f"EUPNEA_{setting}", value)
    with pytest.raises(OverLimit, match=cause):
        open_source(write_edf(tmp_path, belts(), 50))


def test_a_jump_of_a_year_is_refused_and_not_filled(tmp_path):
    (tmp_path / "a").write_text("time (s),RC\n" + "".join(f"{i / 50 + 3e7 * (i > 200)},{i % 7}\n" for i in range(400)))
    with pytest.raises(OverLimit, match="14 days"):
        read_recording(tmp_path / "a")


def test_an_archive_stops_expanding_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setenv("EUPNEA_MAX_EXPANDED_BYTES", "100000")
    (tmp_path / "a").write_bytes(gzip.compress(b"1\n" * 2_000_000))
    with pytest.raises(OverLimit, match="expands"):
        open_source(tmp_path / "a")


def test_no_path_in_an_archive_reaches_outside_it(tmp_path):
    for name in ("../escaped.csv", str(tmp_path / "escaped.csv")):
        with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
            archive.writestr(zipfile.ZipInfo(name), "1\n2\n")
        with pytest.raises(InputError, match="outside"):
            open_source(tmp_path / "a.zip")
    assert not (tmp_path / "escaped.csv").exists()


def test_a_link_in_an_archive_is_not_followed(tmp_path):
    link = tarfile.TarInfo("a.edf")
    link.type, link.linkname = tarfile.SYMTYPE, str(write_edf(tmp_path, belts(), 50))
    with tarfile.open(tmp_path / "a.tar", "w") as archive:
        archive.addfile(link, io.BytesIO())
    with pytest.raises(InputError, match="empty"):
        open_source(tmp_path / "a.tar")


def test_a_wfdb_header_reaches_only_the_files_beside_it(tmp_path):
    header = write_wfdb(tmp_path, belts(), 50).read_text()
    (inner := tmp_path / "upload").mkdir()
    for name, cause in (
        ("../a.dat", "not a file beside"),
        (f"{tmp_path}/a.dat", "not a file beside"),
        ("a.dat", "needs"),
    ):
        (inner / "a.hea").write_text(header.replace("a.dat", name))
        with pytest.raises(InputError, match=cause):
            open_source(inner / "a.hea")


def test_a_wfdb_header_that_claims_too_much_gives_what_is_there(tmp_path):
    path = write_wfdb(tmp_path, belts(), 50)
    path.write_text(path.read_text().replace(" 50 1000", " 50 900000000000"))
    assert read_recording(path).duration_s == 20


def test_raw_samples_are_read_by_the_layout_that_is_given(tmp_path):
    counts = np.round(belts() * 1000)
    (tmp_path / "a").write_bytes(bytes(range(64)) + counts.astype(">i2").tobytes())
    with pytest.raises(InputError, match="Labdat"):
        open_source(tmp_path / "a")
    layout = RawLayout(64, 2, "int16-big-endian")
    recording = read_recording(tmp_path / "a", channels={"abdomen": "2"}, rate_hz=50, raw=layout)
    assert np.array_equal(recording.signals["abdomen"], counts[:, 1])
