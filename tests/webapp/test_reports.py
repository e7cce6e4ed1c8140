import io

from pypdf import PdfReader

from analysis.formats.annotations.registry import read_track
from tests.support.world import client_of


def test_the_csv_holds_the_stored_track(world, tmp_path):
    response = client_of(world.analyst).get(
        f"/api/v1/recordings/{world.recording.id}/tracks/offline.csv", headers={"Accept": "text/csv"}
    )
    (tmp_path / "track.csv").write_bytes(response.content)
    assert read_track(tmp_path / "track.csv") == world.recording.runs.get(method="offline").track


def test_peoples_text_stays_text_in_the_pdf_and_its_header(world):
    world.subject.code = '#panic() *Ж* "é"\r\n'
    world.subject.save()
    response = client_of(world.analyst).get(f"/api/v1/recordings/{world.recording.id}/report.pdf")
    assert '#panic() *Ж* "é"' in PdfReader(io.BytesIO(response.content)).pages[0].extract_text()
    assert "%0A" not in response["Content-Disposition"]
