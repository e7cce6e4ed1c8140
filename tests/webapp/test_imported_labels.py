import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.files import identified_edf, table
from tests.support.intake import add_labels
from tests.support.world import add_round, client_of, run_jobs, upload
from webapp.recordings.channel_step import choose_channels
from webapp.scoring.rounds import set_closed
from webapp.studies.members import add_member

CLOCKED = b"Start Time,Duration,Event\n22:30:10,5,A. Centrale\n22:30:30,2,Odd.label\n23:30:00,5,A. Centrale\n"


@pytest.fixture
def world(study_world):
    study_world.recording = upload(study_world.staff, study_world.subject, identified_edf())
    return study_world


def add(world, content=None, **more):
    body = {"rater": "R1", **more, **({"file": SimpleUploadedFile("a", content)} if content else {})}
    return client_of(world.staff).post(
        f"/api/v1/recordings/{world.recording.id}/label-files/", body, format="multipart"
    )


def mapped(world, label_file, **body):
    body = {"mapping": label_file["labels"], **body}
    return client_of(world.staff).put(f"/api/v1/label-files/{label_file['id']}/mapping/", body)


def test_clock_times_are_placed_by_the_recordings_clock_and_count_only_once_mapped(world):
    label_file = add(world, CLOCKED).json()
    assert [(use["label"], use["pattern"]) for use in label_file["labels"]] == [
        ("A. Centrale", "pause"),
        ("Odd.label", None),
    ]
    assert not world.recording.rater_tracks.exists()
    track = mapped(world, label_file, fill="synchronous").json()
    assert client_of(world.analyst).get(f"/api/v1/rater-tracks/{track['id']}.csv").content.decode().split() == [
        "onset,duration,label",
        "0.000,10.000,synchronous",
        "10.000,5.000,pause",
        "15.000,45.000,synchronous",
    ]
    assert client_of(world.staff).get(f"/api/v1/label-files/{label_file['id']}/").json()["outside"] == 1
    mapped(world, label_file)
    assert list(world.recording.rater_tracks.get().track) == [(10_000, 5000, "pause")]


def test_without_a_clock_a_person_says_where_the_labels_begin(world):
    world.recording = upload(world.staff, world.subject, table(["RC", "AB"]))
    label_file = add(world, CLOCKED).json()
    assert "offset_s" in mapped(world, label_file).json()["detail"]
    assert "within the recording" in mapped(world, label_file, offset_s=9000).json()["detail"]
    mapped(world, label_file, offset_s=2.5)
    assert list(world.recording.rater_tracks.get().track) == [(2500, 5000, "pause")]


def test_a_recordings_own_annotations_are_read_and_their_words_stay_with_the_site(world):
    assert mapped(world, add(world).json()).json()["seconds_by_label"] == {"pause": 5}
    page = f"/recordings/{world.recording.id}/labels/"
    assert b"Somerville" in client_of(world.staff).get(page).content
    assert b"Somerville" not in client_of(world.analyst).get(page).content
    assert "already has labels" in add(world).json()["detail"]


def test_one_scorers_rows_can_be_taken_from_a_shared_table(world):
    content = b"BTIME,ETIME,TYPE,SCORER\n0,4000,CA,AB\n0,9000,MVT,CD\n"
    assert "several scorers (AB, CD)" in add(world, content).json()["detail"]
    assert mapped(world, add(world, content, scorer="CD").json()).json()["seconds_by_label"] == {"movement": 9}


def test_someone_who_is_still_scoring_sees_no_imported_label(world):
    track = add_labels(world.staff, world.recording, b"onset,duration,label\n0,5,CA\n", {"CA": "pause"})
    base, client = f"recordings/{world.recording.id}", client_of(world.coordinator)
    urls = [f"/{base}/labels/", f"/api/v1/{base}/label-files/", f"/api/v1/{base}/rater-tracks/"]
    urls += [f"/api/v1/label-files/{track.label_file_id}/", f"/api/v1/rater-tracks/{track.id}.csv"]
    assert {client.get(url).status_code for url in urls} == {200}
    add_member(world.coordinator, world.study, email=world.coordinator.email, role="scorer")
    add_round(world, [world.coordinator, world.scorer])
    assert {client.get(url).status_code for url in urls} == {404}


def test_a_track_follows_a_corrected_rate(study_world):
    recording = upload(staff := study_world.staff, study_world.subject, table(["RC", "AB"], time=False))
    choose_channels(staff, recording, channels={"ribcage": 1}, rate_hz=100)
    run_jobs()
    recording.refresh_from_db()
    assert len(add_labels(staff, recording, b"onset,duration,label\n0,5,a\n50,5,a\n", {"a": "sigh"}).track) == 1
    choose_channels(staff, recording, channels={"ribcage": 1}, rate_hz=50)
    run_jobs()
    assert list(recording.rater_tracks.get().track) == [(0, 5000, "sigh"), (50_000, 5000, "sigh")]


def test_a_closed_rounds_imported_raters_stay_as_they_are(world):
    first, second = add(world, CLOCKED).json(), add(world, CLOCKED, rater="R2").json()
    track = mapped(world, first).json()
    set_closed(world.coordinator, scored := add_round(world), closed=True)
    assert mapped(world, first, fill="synchronous").status_code == 409
    assert mapped(world, second).status_code == 409
    assert client_of(world.staff).delete(f"/api/v1/label-files/{first['id']}/").status_code == 409
    assert str(world.recording.rater_tracks.get().id) == track["id"]
    set_closed(world.coordinator, scored, closed=False)
    assert mapped(world, second).status_code == 200


def test_an_original_that_may_hold_a_raters_labels_is_kept_from_a_blind_scorer(world):
    assert add(world).status_code == 201
    add_member(world.coordinator, world.study, email=world.staff.email, role="scorer")
    add_round(world, scorers=[world.staff])
    url = f"/api/v1/recordings/{world.recording.id}/original/"
    assert client_of(world.staff).get(url).status_code == 404
    assert b"Central apnea" in client_of(world.coordinator).get(url).getvalue()
