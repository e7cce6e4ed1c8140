import numpy as np
import pytest

from analysis.formats.loading import read_recording
from tests.support.files import simulated_edf, table
from tests.support.world import client_of, run_jobs, upload


def test_a_bad_file_fails_with_its_cause_and_is_kept(study_world):
    recording = upload(study_world.staff, study_world.subject, bytes(range(256)))
    client, url = client_of(study_world.staff), f"/api/v1/recordings/{recording.id}/"
    assert client.get(url).json()["status"] == "failed"
    assert "not in a format" in client.get(url).json()["error"]
    assert b"".join(client.get(f"{url}original/").streaming_content) == bytes(range(256))


def test_unknown_channels_are_asked_for_and_not_shown_to_an_analyst(study_world):
    recording = upload(study_world.staff, study_world.subject, table(["Private", "B"]))
    client, url = client_of(study_world.staff), f"/api/v1/recordings/{recording.id}/"
    assert client.get(url).json()["status"] == "needs-channels"
    assert b"Private" not in client_of(study_world.analyst).get(url).content
    assert client.put(f"{url}channels/", {"channels": {"ribcage": 1, "abdomen": 9}}).status_code == 400
    assert client.put(f"{url}channels/", {"channels": {"ribcage": 1, "abdomen": 2}}).status_code == 200
    run_jobs()
    assert (client.get(url).json()["status"], client.get(url).json()["duration_s"]) == ("ready", 60)


@pytest.mark.parametrize(("start", "end", "thinned"), [(30, 60, False), (100, 700, True), (500, 3700, True)])
def test_a_window_keeps_the_extremes_at_every_zoom(study_world, tmp_path, start, end, thinned):
    (tmp_path / "long.edf").write_bytes(simulated_edf(3700))
    samples = read_recording(tmp_path / "long.edf").signals["abdomen"][start * 50 : end * 50]
    recording = upload(study_world.staff, study_world.subject, simulated_edf(3700))
    window = (
        client_of(study_world.analyst).get(f"/api/v1/recordings/{recording.id}/signals/?start={start}&end={end}").json()
    )
    values = np.array(window["signals"]["abdomen"], float)
    assert (window["thinned"], window["start_s"]) == (thinned, start)
    assert len(values) <= 6000
    assert len(values) * window["step_s"] == pytest.approx(end - start, abs=2 * window["step_s"])
    assert (values.min(), values.max()) == pytest.approx((samples.min(), samples.max()), abs=1e-3)


@pytest.mark.parametrize("query", ["start=nan", "start=9&end=3", "end=inf", "start=x"])
def test_a_bad_window_is_refused(world, query):
    assert client_of(world.analyst).get(f"/api/v1/recordings/{world.recording.id}/signals/?{query}").status_code == 400
