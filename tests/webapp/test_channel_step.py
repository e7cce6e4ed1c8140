import numpy as np
import pytest

from tests.support.files import table
from tests.support.world import client_of, run_jobs, upload
from tests.support.writers import belts, write_edf
from webapp.files.models import StoredFile
from webapp.recordings import working_copy
from webapp.studies.services import create_subject

PAIR = {"ribcage": 1, "abdomen": 2}


def put(user, recording, step, **body):
    response = client_of(user).put(f"/api/v1/recordings/{recording.id}/{step}/", body)
    run_jobs()
    recording.refresh_from_db()
    return response


def test_a_sites_choice_serves_its_next_file_and_no_other_sites(study_world):
    world, content = study_world, table(["A", "B"])
    first = upload(world.staff, world.subject, content)
    listed = client_of(world.staff).get(f"/api/v1/recordings/{first.id}/channels/").json()["file_channels"]
    assert [(c["name"], min(c["preview"]), max(c["preview"])) for c in listed] == [("A", 0, 100), ("B", 0, 100)]
    put(world.staff, first, "channels", channels={"ribcage": 2, "abdomen": 1}, flipped=["abdomen"])
    second = upload(world.staff, world.subject, content)
    assert (second.status, second.channels, second.flipped) == ("ready", {"ribcage": 2, "abdomen": 1}, [])
    elsewhere = create_subject(world.other_staff, world.other_site, code="S")
    assert upload(world.other_staff, elsewhere, content).status == "needs-channels"


def test_a_remembered_rate_is_offered_and_never_assumed(study_world):
    world, content = study_world, table(["RC", "AB"], time=False)
    put(world.staff, upload(world.staff, world.subject, content), "channels", channels=PAIR, rate_hz=25)
    second = upload(world.staff, world.subject, content)
    assert (second.status, second.rate_hz, second.channels) == ("needs-channels", 25, PAIR)
    put(world.staff, second, "channels", channels=PAIR, rate_hz=50)
    assert (second.status, second.duration_s) == ("ready", 60)


@pytest.mark.parametrize("discards", [False, True])
def test_a_reversed_belt_can_be_flipped_with_or_without_the_original(study_world, tmp_path, discards):
    world, samples = study_world, belts(60)
    client_of(world.coordinator).patch(f"/api/v1/studies/{world.study.id}/", {"discards_originals": discards})
    recording = upload(world.staff, world.subject, write_edf(tmp_path, samples * [1, -1], 50).read_bytes())
    assert recording.quality["reversed_polarity_suspected"]
    assert recording.quality["channels"]["abdomen"] == {"flat_s": 0, "clipped_s": 0, "missing_s": 0}
    for page in ("", "channels/"):
        assert client_of(world.staff).get(f"/recordings/{recording.id}/{page}").content.count(b"upside down") == 1
    assert StoredFile.objects.filter(name__startswith="originals/").exists() != discards
    for _ in range(2):
        put(world.staff, recording, "channels", channels=PAIR, flipped=["abdomen"])
        assert (recording.status, recording.quality["reversed_polarity_suspected"]) == ("ready", False)
        assert working_copy.read_all(recording).signals["abdomen"] == pytest.approx(samples[:, 1], abs=1e-3)
    assert put(world.staff, recording, "layout").status_code == (409 if discards else 200)


def test_raw_binary_is_imported_once_its_layout_is_given(study_world):
    world, counts = study_world, np.round(belts(60) * 1000)
    recording = upload(world.staff, world.subject, bytes(range(32)) + counts.astype("<i2").tobytes())
    assert recording.status == "failed"
    raw = {"header_bytes": 32, "channel_count": 2, "sample_type": "int16"}
    put(world.staff, recording, "layout", raw=raw, rate_hz=50)
    assert (recording.status, len(recording.file_channels)) == ("needs-channels", 2)
    put(world.staff, recording, "channels", channels=PAIR)
    assert np.array_equal(working_copy.read_all(recording).signals["ribcage"], counts[:, 0])
