import io
import re

import pytest
from PIL import Image

from analysis.events.event import TITLES
from analysis.formats.annotations.registry import read_track
from analysis.recording import Recording
from analysis.simulation.recordings import simulate_script
from tests.support.files import edf_of, simulated_edf, table
from tests.support.reports import sheets_of, text_of
from tests.support.world import add_round, client_of, computed, run_jobs, score, upload
from webapp.audit.models import Entry
from webapp.documents.charts import Chart
from webapp.reports.recording import recording_document
from webapp.reports.recording.figures import figures_of
from webapp.studies.members import add_member
from webapp.web.filters import duration

HOSTILE = "=1+1 <b>x</b> #panic() $a$ Ж é"


def score_both(world):
    for user, seconds in ((world.scorer, 10), (world.other_scorer, 14)):
        score(world.round, user, lambda epoch, s=seconds: [(0, s + epoch.position, "pause"), (20, 10, "synchronous")])


@pytest.fixture
def apneic(study_world):
    script = [("synchronous", 60), ("pause", 25), ("synchronous", 60), ("pause", 32), ("synchronous", 60)]
    study_world.recording = upload(
        study_world.staff, study_world.subject, edf_of(simulate_script(script, seed=1).recording)
    )
    return study_world


def test_a_recordings_pdf_page_and_workbook_give_the_apis_figures(apneic):
    client, url = client_of(apneic.analyst), f"/api/v1/recordings/{apneic.recording.id}"
    figures, text = client.get(f"{url}/report/").json(), text_of(client.get(f"{url}/report.pdf"))
    assert figures["event_counts"]["central-apnea"] == 2
    expected = [
        f"Usable signal {duration(figures['usable_s'])}",
        f"a minute {figures['median_rate_bpm']:.1f}",
        f"Longest {duration(figures['pauses']['longest_s'])}",
    ]
    expected += [
        f"{TITLES[kind]} {count} {figures['events_per_hour'][kind]:.1f}"
        for kind, count in figures["event_counts"].items()
    ]
    seconds = figures["methods"]["eupnea"]["seconds_by_label"]
    expected += [f"{label} {duration(time_s)} {100 * time_s / 237:.1f} %" for label, time_s in seconds.items()]
    expected += [f"{figures['methods']['offline']['kappa_with_leading']:.3f}"]
    assert [line for line in expected if line not in text] == []
    assert figures["upload_sha256"] in text.replace(" ", "")
    page = " ".join(re.sub(r"<[^>]*>", " ", client.get(f"/recordings/{apneic.recording.id}/report/").text).split())
    assert [line for line in expected if line not in page] == []
    sheets = sheets_of(client.get(f"{url}/report.xlsx"))
    assert {row[0]: row[1] for row in sheets["patterns"][1:]} == pytest.approx(seconds)
    assert [row[1:3] for row in sheets["events"][1:]] == [
        (one["onset_s"], one["duration_s"]) for one in figures["events"]
    ]
    assert client.get(f"{url}/charts/event-1.svg").content.count(b"<svg") == 1
    assert Image.open(io.BytesIO(client.get(f"{url}/charts/night.png").content)).width > 2000
    assert Entry.objects.filter(action="exported").count() == 4


def test_a_lone_belt_without_events_has_a_report_that_says_so(study_world):
    content = b"\n".join(line.rpartition(b",")[0] for line in table(["Resp", "other"], 20).splitlines())
    recording = upload(study_world.staff, study_world.subject, content, "one.csv")
    text = text_of(client_of(study_world.staff).get(f"/api/v1/recordings/{recording.id}/report.pdf"))
    assert all(words in text for words in ("No event was found", "no obstruction can be seen", "no SpO₂"))


def test_the_agreement_report_gives_the_apis_figures_with_its_validation(world):
    score_both(world)
    client, url = client_of(world.analyst), f"/api/v1/rounds/{world.round.id}"
    assert client.get(f"{url}/report.pdf").status_code == 202
    validation = client.post(f"{url}/validations/", {}).json()["id"]
    result = computed(client, f"{url}/agreement/")
    text = text_of(client.get(f"{url}/report.pdf"))
    rows = {
        "Among the experts": result["experts"],
        **{f"Experts with {name}": one["with_experts"] for name, one in result["methods"].items()},
    }
    expected = [
        f"{name} {one['fleiss_kappa']:.3f} {one['ci95'][0]:.3f} to {one['ci95'][1]:.3f}"
        for name, one in rows.items()
        if one["ci95"]
    ]
    assert len(expected) >= 6
    area = client.get(f"/api/v1/validations/{validation}/").json()["result"]["statistics"]["b_plus"]["pooled"]["area"]
    expected += [
        result["drawn"],
        result["methods"]["eupnea"]["headline"],
        f"ROC curve {area:.3f}",
        "[1] Fleiss",
        "Cross-validation",
    ]
    assert [line for line in expected if line not in text.replace(" †", "")] == []
    first = sheets_of(client.get(f"{url}/report.xlsx"))["kappa"][1]
    assert first[1:4] == pytest.approx((result["experts"]["fleiss_kappa"], *result["experts"]["ci95"]))
    assert client.get(f"/api/v1/validations/{validation}/charts/roc-b_plus.svg").status_code == 200


def test_peoples_text_stays_text_everywhere(apneic):
    world = apneic
    world.subject.code = world.site.name = HOSTILE
    world.subject.save()
    world.site.save()
    client = client_of(world.analyst)
    for url in (f"/api/v1/recordings/{world.recording.id}", f"/api/v1/studies/{world.study.id}"):
        response = client.get(f"{url}/report.pdf")
        assert HOSTILE in text_of(response)
        assert not set("<>#$") & set(response["Content-Disposition"])
        assert any(HOSTILE in row for rows in sheets_of(client.get(f"{url}/report.xlsx")).values() for row in rows)
    page = client.get(f"/studies/{world.study.id}/dashboard/").text
    assert "<b>x" not in page
    assert r"\u0026lt;b\u0026gt;x" in page  # Escaped for Plotly, then for the script element.


def test_a_script_without_a_font_is_reported(world):
    world.subject.code = "患者\r1"
    world.subject.save()
    text = text_of(client_of(world.analyst).get(f"/api/v1/recordings/{world.recording.id}/report.pdf"))
    assert "no font for some characters (CJK" in text
    assert "[U+60A3][U+8005]" in text.replace(" ", "")


@pytest.mark.parametrize("extension", ["csv", "edf", "xlsx", "mat"])
def test_a_methods_a_scorers_and_a_consensus_track_come_back_whole(world, tmp_path, extension):
    score(world.round, world.scorer, lambda epoch: [(0, 30, "pause" if epoch.position < 2 else "sigh")])
    score(world.round, world.other_scorer, lambda epoch: [(0, 30, "pause")])

    def track(path):
        response = client_of(world.analyst).get(f"/api/v1/{path}.{extension}", headers={"Accept": "text/csv"})
        assert "secret-name" not in response["Content-Disposition"]
        (tmp_path / "track").write_bytes(response.content)
        return read_track(tmp_path / "track")

    of_round = f"rounds/{world.round.id}/recordings/{world.recording.id}/tracks"
    assert track(f"recordings/{world.recording.id}/tracks/offline") == world.recording.runs.get(method="offline").track
    assert list(track(f"{of_round}/scorer-1")) == [(0, 60_000, "pause"), (60_000, 60_000, "sigh")]
    assert list(track(f"{of_round}/majority")) == [(0, 60_000, "pause")]


def test_someone_still_scoring_gets_no_labels_from_any_export(apneic):
    world = apneic
    world.round = add_round(world)
    add_member(world.coordinator, world.study, email=world.scorer.email, role="analyst")
    archive = client_of(world.analyst).post(f"/api/v1/studies/{world.study.id}/archives/").json()["id"]
    run_jobs()
    client, recording = client_of(world.scorer), f"recordings/{world.recording.id}"
    paths = [
        f"{recording}/{name}"
        for name in ("report.pdf", "report/", "signals.edf", "tracks/eupnea.mat", "charts/night.png")
    ]
    paths += [
        f"rounds/{world.round.id}/{name}"
        for name in ("report.xlsx", "disagreements/", f"{recording}/tracks/scorer-2.csv")
    ]
    assert {client.get(f"/api/v1/{path}").status_code for path in paths} == {404}
    assert client.get(f"/api/v1/archives/{archive}/study.zip").status_code == 409
    dashboard = f"/api/v1/studies/{world.study.id}/dashboard/"
    counts = [
        one.get(dashboard).json()["total"]["event_counts"]["central-apnea"]
        for one in (client, client_of(world.analyst))
    ]
    assert (counts, client.get("/api/v1/event-rates/").json()["results"]) == ([0, 2], [])


def document_of(recording):
    return recording_document(recording, figures_of(recording))


@pytest.mark.parametrize("unit", [1, 0.01], ids=["per cent", "a share of one"])
def test_an_events_spo2_is_drawn_in_per_cent_and_a_dropout_is_a_gap(study_world, unit):
    signals = dict(simulate_script([("synchronous", 60), ("pause", 25), ("synchronous", 60)], seed=1).recording.signals)
    signals["spo2"] = unit * signals["spo2"]
    signals["spo2"][45 * 50 : 50 * 50] = 0
    recording = upload(study_world.staff, study_world.subject, edf_of(Recording(signals, 50)))
    chart = next(one for one in document_of(recording).every(Chart) if one.id == "event-1")
    drawn = chart.plots[-1].series[0].y
    assert None in drawn
    assert min(filter(None, drawn)) == pytest.approx(recording.events.get(kind="central-apnea").spo2_nadir)


def test_the_methods_are_compared_in_numbers_and_an_undefined_kappa_has_its_reason(study_world):
    steady = edf_of(simulate_script([("synchronous", 120)], seed=1).recording)
    recording = upload(study_world.staff, study_world.subject, steady)
    assert "population's model was used" in recording.runs.get(method="aurea2020").warnings[0]
    sheets = sheets_of(client_of(study_world.staff).get(f"/api/v1/recordings/{recording.id}/report.xlsx"))
    assert (sheets["shares"][0][:2], sheets["shares"][1][:2]) == (("Method", "synchronous"), ("eupnea", 1))
    assert ("aurea2020", None, 1) in sheets["methods"]
    assert any("Undefined: Everyone used the one label" in line for (line,) in sheets["about"])


def test_a_reversed_belt_is_warned_of_once(study_world):
    signals = dict(simulate_script([("synchronous", 120)], seed=1).recording.signals)
    signals["abdomen"] = -signals["abdomen"]
    opening = document_of(upload(study_world.staff, study_world.subject, edf_of(Recording(signals, 50)))).sections[0]
    assert sum("upside down" in getattr(block, "text", "") for block in opening.blocks) == 1


def test_a_model_that_was_fitted_to_the_recording_is_marked(study_world):
    recording = upload(study_world.staff, study_world.subject, simulated_edf(1200, 0))
    methods = figures_of(recording)["methods"]
    assert [name for name, one in methods.items() if one["fitted_to_recording"]] == ["aurea2020"]


def test_the_methods_paragraph_claims_only_what_was_done_and_old_figures_say_so(world):
    client, url = client_of(world.analyst), f"/api/v1/rounds/{world.round.id}"
    world.recording.runs.update(software_version="0.0.7")

    def words(query=""):
        return " ".join(line for (line,) in sheets_of(client.get(f"{url}/report.xlsx{query}"))["about"])

    computed(client, f"{url}/agreement/")
    assert "marked the start" not in words()
    for user in (world.scorer, world.other_scorer):
        score(world.round, user, lambda epoch: None if epoch.position else [(0, 10, "pause"), (10, 20, "sigh")])
    as_of = client.get(f"{url}/report.xlsx").json()["as_of"]
    run_jobs()
    text = words()
    expected = ["4 epochs of 30 s from 1 recording of 1 subject at 1 site.", "rests on the 30 s", "with Eupnea 0.0.7,"]
    assert [line for line in expected if line not in text] == []
    assert "Labels have changed" not in text
    score(world.round, world.scorer, lambda epoch: [(0, 30, "pause")] if epoch.position else None)
    assert "Labels have changed" in words(f"?as_of={as_of}")


def test_a_lone_breathing_rate_is_drawn(study_world):
    recording = upload(study_world.staff, study_world.subject, simulated_edf(12))
    rates = next(document_of(recording).every(Chart)).plots[1].series[0]
    assert (rates.x, rates.y) == ([0, 0.5], pytest.approx([recording.summary.median_rate_bpm] * 2, abs=0.1))
