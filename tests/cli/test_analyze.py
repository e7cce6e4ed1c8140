import csv
import json

import pytest

from tests.support.files import apneic_edf
from webapp.cli.main import main


@pytest.fixture
def analyze(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.edf").write_bytes(apneic_edf())
    (tmp_path / "model.json").write_text('{"parameters": {"synchronous_threshold": 0.2}}')
    return lambda line="": main(f"analyze a.edf --out out {line}".split())


def apneas(folder):
    rows = csv.DictReader((folder / "out/a/events.csv").read_text().splitlines())
    assert rows.fieldnames[:3] == ["onset", "duration", "label"]
    return [row["label"] for row in rows if row["label"].endswith("apnea")]


def test_it_writes_nine_tracks_their_details_and_the_events(analyze, tmp_path):
    assert analyze() == 0
    summary = json.loads((tmp_path / "out/a/summary.json").read_text())
    assert {path.stem for path in (tmp_path / "out/a").glob("*.csv")} == {*summary["methods"], "events"}
    assert len(summary["methods"]) == 9
    assert apneas(tmp_path) == ["central-apnea", "post-sigh-apnea"]
    assert summary["events"]["per_hour"]["central-apnea"] == 15
    assert (tmp_path / "out/a/details/eupnea-confidence.csv").read_text().startswith("time,confidence\n0.000,")


def test_parameters_models_and_rules_can_be_given(analyze, tmp_path):
    rules = "--rules infant-15s --set events.short_breaths=0 --set events.post_sigh_s=30"
    assert analyze(f"--set aurea.case=b --model breathing=model.json {rules}") == 0
    methods = json.loads((tmp_path / "out/a/summary.json").read_text())["methods"]
    assert methods["aurea"]["parameters"]["case"] == "b"
    assert methods["breathing"]["parameters"]["synchronous_threshold"] == 0.2
    assert apneas(tmp_path) == ["central-apnea"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--set phase=1", "METHOD.NAME=VALUE"),
        ("--set offline.phase_threshold=high", "from 0 to 1"),
        ("--model aurea=a.edf", "not a model in JSON"),
        ("--rules ours", "no rule set"),
    ],
)
def test_a_bad_setting_is_named(analyze, capsys, line, cause):
    assert analyze(line) == 2
    assert cause in capsys.readouterr().err
