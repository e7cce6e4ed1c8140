import base64
import gzip
import hashlib
import io
import zipfile
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from analysis.formats.privacy import blanked
from tests.support.files import identified_edf, table
from tests.support.intake import TUS, metadata
from tests.support.world import client_of, run_jobs, upload
from tests.support.writers import belts, write_wfdb
from webapp.audit.models import Entry
from webapp.files.models import StoredFile
from webapp.recordings import uploads
from webapp.recordings.models import Recording, Upload
from webapp.studies.services import create_subject


class Sender:
    def __init__(self, world, length, **more):
        self.client = client_of(world.staff)
        headers = {**TUS, "Upload-Length": str(length), "Upload-Metadata": metadata(subject=world.subject.id, **more)}
        self.created = self.client.post("/api/v1/uploads/", headers=headers)

    def send(self, offset, content, content_type="application/offset+octet-stream", method="PATCH", **headers):
        headers = {**TUS, "Upload-Offset": str(offset), **headers}
        return self.client.generic(method, self.created["Location"], content, content_type, headers=headers)

    def offset(self):
        return int(self.client.head(self.created["Location"], headers=TUS)["Upload-Offset"])


def original_of(user, recording):
    return b"".join(client_of(user).get(f"/api/v1/recordings/{recording.id}/original/").streaming_content)


def test_parts_become_a_blanked_recording_in_a_storage_with_no_disk(study_world, settings):
    settings.STORAGES = {**settings.STORAGES, "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"}}
    content = identified_edf()
    sender = Sender(study_world, len(content), filename="nuit été.edf", sha256=hashlib.sha256(content).hexdigest())
    assert sender.send(0, content[:100]).status_code == 204
    assert sender.offset() == 100
    last = sender.send(100, content[100:], method="POST", **{"X-HTTP-Method-Override": "PATCH"})
    run_jobs()
    recording = Recording.objects.get(id=last["Eupnea-Recording"])
    assert (recording.status, recording.file_name, sender.offset()) == ("ready", "nuit été.edf", len(content))
    assert original_of(study_world.staff, recording) == blanked(content) != content
    assert not StoredFile.objects.filter(name__startswith="parts/")
    assert sorted(Entry.objects.filter(target_id=recording.id).values_list("action")) == [("exported",), ("uploaded",)]


def test_a_refused_part_changes_nothing(study_world):
    sender, digest = Sender(study_world, 6), base64.b64encode(hashlib.sha1(b"def").digest()).decode()
    sender.send(0, b"abc")
    refused = [
        sender.send(0, b"abc"),
        sender.send(3, b"defg"),
        sender.send(3, b"dxf", **{"Upload-Checksum": f"sha1 {digest}"}),
        sender.send(3, b"def", **{"Upload-Checksum": f"crc {digest}"}),
        sender.send(3, b"def", "text/plain"),
        sender.send(3, b"def", **{"Tus-Resumable": "0.2.2"}),
        sender.send("-1", b"def"),
    ]
    assert [response.status_code for response in refused] == [409, 400, 460, 400, 415, 412, 400]
    assert (sender.offset(), Recording.objects.count()) == (3, 0)
    assert sender.send(3, b"def", **{"Upload-Checksum": f"sha1 {digest}"}).status_code == 204
    assert Recording.objects.count() == 1


def test_a_file_that_differs_from_its_checksum_is_not_imported(study_world):
    Sender(study_world, 3, sha256="0" * 64).send(0, b"abc")
    run_jobs()
    assert (Recording.objects.get().status, StoredFile.objects.count()) == ("failed", 0)
    assert "checksum" in Recording.objects.get().error


def test_a_file_over_the_limit_is_refused_before_any_of_it_is_sent(study_world):
    refusal = Sender(study_world, 4 * 1024**3 + 1).created
    assert (refusal.status_code, Upload.objects.count()) == (413, 0)
    assert "limit" in refusal.json()["detail"]


def test_only_unfinished_uploads_expire(study_world, django_capture_on_commit_callbacks):
    Sender(study_world, 6).send(0, b"abc")
    name = StoredFile.objects.get().name
    Sender(study_world, 3).send(0, b"xyz")
    Upload.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    with django_capture_on_commit_callbacks(execute=True):
        uploads.remove_expired()
    assert not default_storage.exists(name)
    run_jobs()
    assert original_of(study_world.staff, Recording.objects.get()) == b"xyz"


def test_a_duplicate_is_pointed_out_but_never_across_sites(study_world):
    world, content = study_world, table(["A", "B"], 10)
    first = upload(world.staff, world.subject, content)
    second = upload(world.other_staff, create_subject(world.other_staff, world.other_site, code="S"), content)
    url = f"/api/v1/recordings/{second.id}/"
    assert client_of(world.coordinator).get(url).json()["duplicate_of"] == str(first.id)
    assert client_of(world.other_staff).get(url).json()["duplicate_of"] is None


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_scripts_upload_is_blanked_and_an_analyst_sees_nothing_from_the_file(study_world, pack):
    recording = upload(study_world.staff, study_world.subject, pack(identified_edf()), "Lovelace.edf")
    kept = original_of(study_world.staff, recording)
    if pack is not bytes:
        with zipfile.ZipFile(io.BytesIO(kept)) as archive:
            kept = archive.read(archive.namelist()[0])
    assert (recording.status, kept) == ("ready", blanked(identified_edf()))
    for url in (f"/api/v1/recordings/{recording.id}/", f"/recordings/{recording.id}/"):
        shown = client_of(study_world.analyst).get(url).content
        assert [word for word in (b"Lovelace", b"Babbage", b"Menabrea", b"Somerville") if word in shown] == []


def test_the_files_of_a_wfdb_record_can_be_sent_in_one_request(study_world, tmp_path):
    write_wfdb(tmp_path, belts(60), 50)
    files = [SimpleUploadedFile(path.name, path.read_bytes()) for path in sorted(tmp_path.iterdir())]
    body = {"subject": study_world.subject.id, "file": files}
    assert client_of(study_world.staff).post("/api/v1/recordings/", body, format="multipart").status_code == 201
    run_jobs()
    assert Recording.objects.values_list("status", "file_format", "duration_s").get() == ("ready", "WFDB", 60)
