"""A study with two sites and a person in every role, built through the services."""

import io
from types import SimpleNamespace

from rest_framework.test import APIClient

from tests.support.files import simulated_edf
from webapp.jobs import services as jobs
from webapp.jobs.models import Job
from webapp.recordings.services import add_recording
from webapp.scoring.rounds import open_round
from webapp.studies import members, services

PASSWORD = "a password for tests"


def run_jobs():
    """Stands in for the workers."""
    while job := Job.objects.filter(status="queued").order_by("created_at").first():
        jobs.run(job.id)


def person(name, admin=False):
    return members.vouch_for(f"{name}@example.org", admin=admin, password=PASSWORD)[0]


class Client(APIClient):
    default_format = "json"


def client_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


def upload(user, subject, content, file_name="recording.edf"):
    recording = add_recording(user, subject, io.BytesIO(content), file_name=file_name, size=len(content))
    run_jobs()
    recording.refresh_from_db()
    return recording


def build_study():
    world = SimpleNamespace(coordinator=person("coordinator", admin=True), outsider=person("outsider", admin=True))
    boss = world.coordinator
    world.study = services.create_study(boss, name="Secret study")
    world.other_study = services.create_study(world.outsider, name="Another study")
    world.site = services.create_site(boss, world.study, name="Secret hospital")
    world.other_site = services.create_site(boss, world.study, name="Second hospital")
    for name, role, site in [
        ("staff", "site", world.site),
        ("other_staff", "site", world.other_site),
        ("scorer", "scorer", None),
        ("other_scorer", "scorer", None),
        ("analyst", "analyst", None),
    ]:
        setattr(world, name, person(name))
        world.membership = members.add_member(
            boss, world.study, email=f"{name}@example.org", role=role, site=site
        ).membership
    world.subject = services.create_subject(world.staff, world.site, code="SECRET-CODE")
    return world


def add_round(world, scorers=None, **options):
    options = {
        "name": "Round",
        "scheme": "six-pattern",
        "recordings": [world.recording.id],
        "sample": {"kind": "all"},
        **options,
    }
    emails = [user.email for user in scorers or (world.scorer, world.other_scorer)]
    return open_round(world.coordinator, world.study, scorers=emails, **options)


def build_world():
    """The study, with a ready recording of 120 s and an open round."""
    world = build_study()
    world.recording = upload(world.staff, world.subject, simulated_edf(), "secret-name.edf")
    world.round = add_round(world)
    world.assignment = world.round.scorers.get(user=world.scorer).assignments.get(epoch__position=0)
    return world


def score(scored, user, labels_of_epoch):
    """Finishes a scorer's epochs, with `(onset, duration, label)` rows for each, or None to skip it."""
    client = client_of(user)
    for assignment in scored.scorers.get(user=user).assignments.all():
        if (rows := labels_of_epoch(assignment.epoch)) is not None:
            segments = [dict(zip(("onset", "duration", "label"), row, strict=True)) for row in rows]
            body = {"revision": assignment.revision, "segments": segments, "done": True}
            response = client.put(f"/api/v1/assignments/{assignment.id}/annotation/", body)
            assert response.status_code == 200, response.content


def computed(client, url):
    """The answer of a route that gives 202 until a worker has done its job."""
    client.get(url)
    run_jobs()
    response = client.get(url)
    assert response.status_code == 200, response.content
    return response.json()
