import json
import subprocess
import sys

import pytest

from tests.support.label_files import as_csv, as_edf, as_events_xlsx, as_ripscore
from tests.support.server import clean_environment
from tests.support.writers import belts, write_wfdb
from webapp.cli.main import main


def test_the_library_commands_work_without_django(tmp_path):
    script = """
import sys
from webapp.cli.main import main
for line in ("simulate --out a.edf --hours 0.05", "inspect a.edf --json", "analyze a.edf --out out",
             "agreement out/a/offline.csv a-labels.csv --json"):
    assert main(line.split()) == 0
assert "django" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=clean_environment(), check=True)
    assert json.loads((tmp_path / "out/a/summary.json").read_text())["duration_s"] == 180
    assert (tmp_path / "out/a/breathing.csv").read_text().startswith("onset,duration,label\n0.000,")


def test_six_scorers_have_the_published_kappa(reference_data, capsys):
    assert main(["agreement", *map(str, (reference_data / "six-scorers").glob("*.edf")), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["fleiss_kappa"] == pytest.approx(0.771454, abs=5e-7)


def test_inspect_gives_channels_and_gaps(reference_data, capsys):
    main(["inspect", str(reference_data / "formats/oximetry-with-gaps.edf"), "--json"])
    assert json.loads(capsys.readouterr().out)["gaps"] == [[2724, 5631], [11715, 13656]]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("inspect missing.edf", "missing.edf"),
        ("analyze x --out o --channel ribcage", "ROLE=NAME"),
        ("analyze", "required"),
    ],
)
def test_bad_input_gets_status_2_and_one_message(capsys, line, cause):
    assert main(line.split()) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message


def test_raw_samples_can_be_inspected(tmp_path, capsys):
    (tmp_path / "a.dat").write_bytes(bytes(16 + 2 * 3 * 500))
    assert main(["inspect", str(tmp_path / "a.dat"), "--raw", "16,3,int16", "--rate", "50", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["duration_s"], len(found["channels"])) == (10, 3)


def test_the_files_of_a_wfdb_record_are_analysed_once(tmp_path, capsys):
    files = [write_wfdb(tmp_path, belts(60), 50), tmp_path / "a.dat"]
    assert main(["analyze", *map(str, files), "--method", "breathing", "--out", str(tmp_path / "out")]) == 0
    assert capsys.readouterr().out.split() == [str(tmp_path / "out/a")]


def test_agreement_compares_files_of_any_format_after_renaming(tmp_path, capsys):
    files = [
        as_events_xlsx(tmp_path, [(0, 9, "CA"), (9, 9, "sigh")]),
        as_ripscore(tmp_path, [(0, 9, "pause"), (9, 9, "sigh")]),
    ]
    assert main(["agreement", *map(str, files), "--map", "CA=pause", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["fleiss_kappa"] == 1


def test_agreement_compares_events_that_lie_among_other_labels(tmp_path, capsys):
    first = as_edf(tmp_path, [(0, 40, "N2"), (0, 10, "apnea"), (30, 10, "apnea")])
    files = [str(first), str(as_csv(tmp_path, [(0, 10, "apnea")]))]
    assert main(["agreement", *files]) == 2
    assert "--only" in capsys.readouterr().err
    assert main(["agreement", *files, "--only", "apnea", "--fill", "none", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["compared_s"], found["observed_agreement"]) == (40, 0.75)
