import errno
import io
import json
import logging
import warnings
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from analysis.errors import InputError
from tests.support.files import simulated_edf
from tests.support.world import client_of, run_jobs, upload
from webapp.files import leftovers
from webapp.files import services as files
from webapp.files.models import Leftover
from webapp.jobs import services as jobs
from webapp.jobs.models import Job
from webapp.operations.verification import faults
from webapp.recordings.services import add_recording
from webapp.results.models import Detail, Traces
from webapp.web.logs import JsonFormatter


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


def test_an_admin_sees_a_failed_job_and_retries_it(study_world, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("webapp.results.jobs.analyse", raising(RuntimeError("SECRET-CODE")))
        recording = upload(study_world.staff, study_world.subject, simulated_edf())
    admin = client_of(study_world.outsider)
    (failed,) = admin.get("/api/v1/operations/").json()["failed"]
    assert (recording.status, failed["attempts"], "RuntimeError" in failed["cause"]) == ("failed", 3, True)
    assert [admin.post(f"/api/v1/jobs/{failed['id']}/retry/").status_code for _ in range(2)] == [201, 404]
    queue = admin.get("/api/v1/operations/").json()["queues"][0]
    assert (queue["waiting"], queue["age_s"] >= 0) == (1, True)
    run_jobs()
    recording.refresh_from_db()
    assert recording.status == "ready"


@pytest.mark.parametrize(
    ("errors", "cause"),
    [
        ([MemoryError(), MemoryError(), InputError("Line 1 is SECRET-CODE")], "Bad input"),
        ([OSError(errno.ENOSPC, "No space left on device")], "disk stayed full"),
    ],
)
def test_an_admin_is_told_the_true_cause_and_never_a_files_words(study_world, monkeypatch, errors, cause):
    monkeypatch.setattr(jobs, "MAX_EXCUSED", 0)
    monkeypatch.setattr("webapp.recordings.jobs.open_source", Mock(side_effect=errors))
    upload(study_world.staff, study_world.subject, simulated_edf())
    page = client_of(study_world.outsider).get("/operations/").text
    assert (cause in page, "SECRET" in page, f"<td>{Job.objects.get().id}" in page) == (True, False, True)


def test_a_full_disk_refuses_an_upload_clearly_and_uses_up_no_attempts(study_world, monkeypatch):
    world, content = study_world, simulated_edf()
    recording = add_recording(world.staff, world.subject, io.BytesIO(content), file_name="a.edf", size=len(content))
    with monkeypatch.context() as patch:
        patch.setattr(files, "put", raising(OSError(errno.ENOSPC, "No space left on device")))
        body = {"subject": world.subject.id, "file": io.BytesIO(simulated_edf(seed=2))}
        refused = client_of(world.staff).post("/api/v1/recordings/", body, format="multipart")
        for _ in range(jobs.MAX_ATTEMPTS + 1):
            jobs.run(Job.objects.get().id)
    assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (507, True)
    run_jobs()
    recording.refresh_from_db()
    assert recording.status == "ready"


def test_a_file_whose_row_was_never_saved_is_swept_and_a_saved_one_is_not(db):
    orphan, kept = (files.write(b"samples", folder="working") for _ in range(2))
    kept.save()
    leftovers.sweep()
    assert default_storage.exists(orphan.name)
    Leftover.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    leftovers.sweep()
    assert (default_storage.exists(orphan.name), default_storage.exists(kept.name)) == (False, True)


def test_the_log_has_the_route_and_the_error_but_no_secret(study_world, monkeypatch):
    monkeypatch.setattr("webapp.studies.members.open_invitation", raising(ValueError("SECRET-CODE")))
    handler, logger = logging.StreamHandler(stream := io.StringIO()), logging.getLogger("django.request")
    handler.setFormatter(JsonFormatter())
    monkeypatch.setattr(logger, "handlers", [handler])
    with pytest.raises(ValueError, match="SECRET"):
        client_of(None).get("/invitations/SECRET-TOKEN/")
    entry = json.loads(stream.getvalue())
    assert (entry["route"], entry["error"], entry["status"]) == ("invitations/<str:secret>/", "ValueError", 500)
    assert "SECRET" not in stream.getvalue()


@pytest.mark.parametrize(
    ("logger", "message", "kept"),
    [
        (
            "py.warnings",
            warnings.formatwarning("Sheet: SECRET", UserWarning, "reader.py", 7),
            "reader.py:7: UserWarning",
        ),
        ("waitress", "Exception while serving /invitations/SECRET/", "Exception while serving"),
    ],
)
def test_the_log_drops_what_other_libraries_quote(logger, message, kept):
    record = logging.makeLogRecord({"name": logger, "msg": message})
    assert json.loads(JsonFormatter().format(record))["message"] == kept


def test_verify_covers_the_series_that_events_and_rates_come_from(world):
    assert list(faults()) == []
    traces, detail = Traces.objects.get(), Detail.objects.first()
    Traces.objects.update(packed_usable=bytes(traces.packed_usable)[:-1])
    Detail.objects.filter(id=detail.id).update(packed=b"")
    assert set(faults()) == {f"traces {traces.pk} has a damaged track", f"detail {detail.id} has a damaged track"}
