import io
from datetime import timedelta

import pytest
from django.utils import timezone

from tests.support.files import simulated_edf
from tests.support.world import run_jobs
from webapp.jobs import services
from webapp.jobs.kinds import LeaseLost
from webapp.jobs.models import Job
from webapp.recordings.services import add_recording


@pytest.fixture
def recording(study_world, django_capture_on_commit_callbacks):
    """Uploaded while the broker is away."""
    with django_capture_on_commit_callbacks(execute=True):
        return add_recording(study_world.staff, study_world.subject, io.BytesIO(simulated_edf()), file_name="a", size=1)


def abandon(job):
    claim = services.claim(job.id)
    Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))
    services.recover()
    return claim


def test_an_upload_waits_in_the_database_while_the_broker_is_away(recording):
    assert list(Job.objects.values_list("status", "sent_at")) == [("queued", None)]


def test_a_second_delivery_doubles_nothing(recording):
    run_jobs()
    count = recording.runs.count()
    for job in Job.objects.all():
        services.run(job.id)
    assert recording.runs.count() == count >= 3


def test_a_worker_that_lost_its_lease_cannot_write(recording):
    stale = abandon(Job.objects.get())
    assert services.claim(stale.job.id)
    with pytest.raises(LeaseLost), stale.finishing():
        pass


def test_a_job_that_keeps_killing_its_worker_fails_with_a_message(recording):
    for _ in range(services.MAX_ATTEMPTS):
        abandon(Job.objects.get())
    recording.refresh_from_db()
    assert (recording.status, "worker stopped" in recording.error) == ("failed", True)
