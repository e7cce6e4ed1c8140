"""Each export is read back by an independent reader, and by Eupnea's own."""

import numpy as np
import openpyxl
import pyedflib
import pytest
from scipy.io import loadmat

from analysis.formats.annotations.registry import read_track
from analysis.formats.exports.edf_plus import signals_as_edf
from analysis.formats.exports.export import Export, Remark
from analysis.formats.exports.registry import WRITERS
from analysis.formats.loading import read_recording
from analysis.recording import Recording
from analysis.simulation.recordings import simulate
from analysis.tracks import Segment, Track

ROWS = [
    (0, 29_980, "synchronous"),
    (29_980, 2040, "pause"),
    (40_001, 999, "=1+1"),
    (3_725_000, 60, "Вздох é"),
    (3_726_000, 4000, "no-data"),
]
EXPORT = Export(Track.of(ROWS), "=SUM(A1)-1", "<b>x</b>", 3730)


def written(tmp_path, extension, export=EXPORT):
    path = tmp_path / f"track.{extension}"
    path.write_bytes(WRITERS[extension].write(export))
    return path


@pytest.mark.parametrize("extension", WRITERS)
@pytest.mark.parametrize("track", [EXPORT.track, simulate(duration_s=3600, seed=0).truth], ids=["odd", "simulated"])
def test_our_import_reads_each_export_back(tmp_path, extension, track):
    assert read_track(written(tmp_path, extension, Export(track, "A-1", "offline", 3730))) == track


@pytest.mark.parametrize("extension", WRITERS)
def test_an_empty_track_can_be_written(tmp_path, extension):
    assert written(tmp_path, extension, Export(Track.of([]), "A-1", "majority", 60)).stat().st_size > 0


def test_pyedflib_reads_the_annotations(tmp_path):
    with pyedflib.EdfReader(str(written(tmp_path, "edf"))) as reader:
        onsets, durations, labels = reader.readAnnotations()
        assert reader.getStartdatetime().year == 1985
    assert list(zip(np.round(onsets * 1000), np.round(durations * 1000), labels, strict=True)) == ROWS


def test_openpyxl_finds_the_thesis_columns_and_no_formula(tmp_path):
    remarks = [
        Remark(Segment(30_000, 2020, "pause"), "=bad()", {"position": "prone", "spo2_quality": "poor: movement"})
    ]
    export = Export(EXPORT.track, EXPORT.recording, EXPORT.rater, 3730, remarks)
    sheet = openpyxl.load_workbook(written(tmp_path, "xlsx", export)).active
    header, *cells = sheet.values
    rows = [dict(zip(header, row, strict=True)) for row in cells]
    assert [(row["BTIME"], row["ETIME"] - row["BTIME"], row["TYPE"]) for row in rows] == ROWS
    assert [rows[3][name] for name in ("RFILE", "DATE", "HH", "MM", "SS")] == ["=SUM(A1)-1", None, 1, 2, 5]
    assert [rows[1][name] for name in ("POSITION", "SQ", "SCR.DATE", "SCR.COMMENT")] == ["PRO", "PM", None, "=bad()"]
    assert "f" not in {cell.data_type for row in sheet for cell in row}


def test_scipy_finds_the_three_tools_variables(tmp_path):
    many = [(60_000 + 2000 * n, 1000, "movement") for n in range(7)]
    export = Export(Track.of([*ROWS, *many]), "A-1", "offline", 3730, parameters={"phase_threshold": 0.3})
    found = loadmat(written(tmp_path, "mat", export), simplify_cells=True)
    assert found["SCORING"]["Events"][:2, :3].tolist() == [[0, 29.98, 4], [29.98, 32.02, 1]]
    assert np.flatnonzero(found["PauseDetect"]).tolist() == list(range(1499, 1601))
    assert found["STAT"]["Pause"][:2, :4].tolist() == [[1500, 1500, 0, 0], [1501, 1601, 0, 0]]
    assert (found["VS"]["CA"].shape, found["STAT"]["Movement"].shape) == ((125, 12), (125, 14))
    assert (found["ThresAsynch"], len(found["MvtDetect"])) == (0.3, 3730 * 50)


@pytest.mark.parametrize("gain", [1e-5, 1, 1e7])
def test_signals_keep_their_shape_labels_and_gaps(tmp_path, gain):
    simulation, path = simulate(duration_s=120, seed=1), tmp_path / "signals.edf"
    signals = {
        role: x.astype(float) * (1 if role == "spo2" else gain) for role, x in simulation.recording.signals.items()
    }
    for samples in signals.values():
        samples[1000:1500] = np.nan
    signals["spo2"][4000:4100] = np.nan
    path.write_bytes(signals_as_edf(Recording(signals, 50), simulation.truth))
    with pyedflib.EdfReader(str(path)) as reader:
        theirs = dict(zip(reader.getSignalLabels(), map(reader.readSignal, range(len(signals))), strict=True))
        labels = [label for label in reader.readAnnotations()[2] if not label.startswith("no-data")]
    assert labels == [segment.label for segment in simulation.truth]
    assert np.corrcoef(theirs["abdomen"][1500:], signals["abdomen"][1500:])[0, 1] > 0.999999
    ours = read_recording(path).signals
    for role, samples in signals.items():
        assert np.array_equal(np.isnan(ours[role]), np.isnan(samples)), role
    assert ours["spo2"] == pytest.approx(signals["spo2"], abs=0.01, nan_ok=True)


@pytest.mark.parametrize(("full", "unit"), [(100, "%"), (1, "")])
def test_saturation_is_called_per_cent_only_when_it_is(tmp_path, full, unit):
    ramp, path = np.linspace(0.9, 1, 500), tmp_path / "signals.edf"
    path.write_bytes(signals_as_edf(Recording({"abdomen": ramp, "spo2": full * ramp}, 50), Track.of([])))
    with pyedflib.EdfReader(str(path)) as reader:
        assert reader.getPhysicalDimension(reader.getSignalLabels().index("spo2")) == unit
