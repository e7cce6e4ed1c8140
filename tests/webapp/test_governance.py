import csv
import io
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.db import DatabaseError, transaction
from django.utils import timezone

from tests.support.files import simulated_edf
from tests.support.world import add_round, client_of, computed, run_jobs, score, upload
from webapp.audit import services as audit
from webapp.audit.models import Entry
from webapp.files import leftovers
from webapp.files.models import StoredFile
from webapp.governance.deletion import purge_deleted
from webapp.recordings.models import Recording
from webapp.scoring.training import create_training, start_attempt
from webapp.studies.services import create_subject
from webapp.validation.models import Validation


def score_both(world):
    for user, seconds in ((world.scorer, 10), (world.other_scorer, 14)):
        score(world.round, user, lambda epoch, s=seconds: [(0, s, "pause"), (s, 30 - s, "synchronous")])


def test_a_coordinator_filters_and_exports_who_did_what(world):
    score_both(world)
    client_of(world.analyst).get(f"/recordings/{world.recording.id}/")
    client_of(world.analyst).get(f"/api/v1/recordings/{world.recording.id}/tracks/offline.csv")
    audit.record(world.staff, "changed", world.site, study_id=world.study.id, detail="=1+1")
    client, url = client_of(world.coordinator), f"/api/v1/studies/{world.study.id}/audit"
    found = client.get(f"{url}/", {"target": world.recording.id}).json()["results"]
    assert [(entry["actor"].split("@")[0], entry["action"]) for entry in found] == [
        ("analyst", "exported"),
        ("analyst", "viewed"),
        ("staff", "uploaded"),
    ]
    assert client.get(f"{url}/", {"actor": "other_scorer", "action": "scored"}).json()["count"] == 4
    assert client.get(f"{url}/", {"until": "2000-01-01"}).json()["count"] == 0
    text = b"".join(client.get(f"{url}.csv", {"action": "changed"}).streaming_content).decode()
    assert [row["detail"] for row in csv.DictReader(io.StringIO(text))] == ["'=1+1"]


@pytest.mark.parametrize("change", [lambda rows: rows.update(actor="x@example.org"), lambda rows: rows.delete()])
def test_the_database_refuses_to_change_the_log(study_world, change):
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        change(Entry.objects.all())


def test_nothing_is_done_that_could_not_be_logged(study_world, monkeypatch):
    monkeypatch.setattr(Entry.objects, "create", lambda **_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        create_subject(study_world.staff, study_world.site, code="unlogged")
    assert not study_world.site.subjects.filter(code="unlogged").exists()


def test_a_deleted_recording_counts_nowhere_until_it_is_restored_whole(world):
    score_both(world)
    client, url = client_of(world.coordinator), f"/api/v1/recordings/{world.recording.id}/"
    agreement = f"/api/v1/rounds/{world.round.id}/agreement/"
    before = computed(client, agreement)
    assert client_of(world.staff).delete(url).status_code == 409
    assert client.delete(url).status_code == 204
    scorer = client_of(world.scorer)
    assert (client.get(url).status_code, computed(client, agreement)["experts"]["compared_s"]) == (404, 0)
    assert scorer.get(f"/api/v1/rounds/{world.round.id}/assignments/").json()["results"] == []
    assert scorer.get(f"/api/v1/assignments/{world.assignment.id}/signals/").status_code == 409
    assert client.get(f"/rounds/{world.round.id}/agreement/").status_code == 200
    purge_deleted()
    assert client.post(f"{url}restore/").status_code == 204
    assert computed(client, agreement) == before


def test_a_deleted_recording_is_erased_when_its_time_is_up(world):
    names = list(StoredFile.objects.values_list("name", flat=True))
    Recording.objects.update(deleted_at=timezone.now() - timedelta(days=31))
    purge_deleted()
    leftovers.sweep()
    assert (Recording.objects.count(), [name for name in names if default_storage.exists(name)]) == (0, [])


def test_withdrawn_consent_erases_the_subjects_rows_and_files_and_no_others(world):
    client, theirs = client_of(world.coordinator), list(StoredFile.objects.values_list("name", flat=True))
    other = upload(world.staff, create_subject(world.staff, world.site, code="stays"), simulated_edf(seed=2))
    world.round = add_round(world, recordings=[world.recording.id, other.id])
    score_both(world)
    agreement = f"/api/v1/rounds/{world.round.id}/agreement/"
    assert computed(client, agreement)["experts"]["compared_s"] == 240
    client.post(f"/api/v1/rounds/{world.round.id}/validations/", {})
    assert client.post(f"/api/v1/studies/{world.study.id}/archives/").status_code == 201
    run_jobs()
    theirs += StoredFile.objects.filter(name__startswith="archives/").values_list("name", flat=True)

    url = f"/api/v1/subjects/{world.subject.id}/erasure/"
    assert client.post(url, {"code": "stays"}).status_code == 400
    with leftovers.holding():
        assert client.post(url, {"code": "SECRET-CODE"}).status_code == 204
        leftovers.sweep()
        assert all(map(default_storage.exists, theirs))
    leftovers.sweep()
    everything = str([list(model.objects.values()) for model in apps.get_models()])
    assert [text for text in ("SECRET-CODE", "secret-name", world.recording.sha256) if text in everything] == []
    assert not any(map(default_storage.exists, theirs))
    assert default_storage.exists(other.working_copy.name)
    assert Entry.objects.get(action="erased").target_id == world.subject.id
    assert computed(client, agreement)["experts"]["compared_s"] == 120


def erase(world, subject):
    answer = client_of(world.coordinator).post(f"/api/v1/subjects/{subject.id}/erasure/", {"code": subject.code})
    assert answer.status_code == 204


def test_erasure_reaches_a_validation_that_names_the_subject_for_sharing_a_file(world):
    twin, unrelated = (create_subject(world.staff, world.site, code=code) for code in ("Zwilling-ü", "CODE"))
    upload(world.staff, twin, simulated_edf())
    score_both(world)
    client_of(world.coordinator).post(f"/api/v1/rounds/{world.round.id}/validations/", {})
    run_jobs()
    erase(world, unrelated)
    assert "Zwilling" in Validation.objects.get().data
    erase(world, twin)
    assert not Validation.objects.exists()


def test_a_scorer_whose_test_lost_epochs_to_an_erasure_gets_a_whole_new_one(world):
    others = [create_subject(world.staff, world.site, code=code) for code in "AB"]
    recordings = [upload(world.staff, subject, simulated_edf(seed=2)).id for subject in others]
    world.round = add_round(world, recordings=recordings)
    score_both(world)
    options = {"scheme": "six-pattern", "test_epochs": 2, "pass_mark": 0.5, "reference_round": world.round.id}
    training = create_training(world.coordinator, world.study, name="T", **options)
    begun = start_attempt(world.scorer, training, kind="test")
    erase(world, begun.exercises.first().epoch.recording.subject)
    assert start_attempt(world.scorer, training, kind="test").exercises.count() == 2


def test_the_audit_page_names_a_recording_until_it_is_erased(world):
    client, url = client_of(world.coordinator), f"/studies/{world.study.id}/audit/"
    assert "recording SECRET-CODE #1" in client.get(url).text
    erase(world, world.subject)
    page = client.get(url).text
    assert ("SECRET-CODE" in page, f"recording {world.recording.id.hex[:8]}" in page) == (False, True)
