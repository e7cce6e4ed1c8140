"""Seeds a two-site study of simulated recordings, with a round that simulated scorers have worked through."""

import tempfile
from pathlib import Path
from uuid import UUID

import numpy as np
from django.contrib.auth.hashers import make_password
from django.db import transaction

from analysis.formats.edf_writer import write_edf
from analysis.labels import SIX_PATTERNS
from analysis.simulation.recordings import simulate
from analysis.simulation.scorers import even_confusion, simulate_scorer
from analysis.tracks import Track
from webapp.accounts.models import User
from webapp.accounts.services import account_for
from webapp.jobs import services as jobs
from webapp.jobs.models import Job
from webapp.recordings.services import add_recording
from webapp.results.serializers import segments_of
from webapp.scoring.annotations import Submission, save_annotation
from webapp.scoring.models import Round
from webapp.scoring.rounds import open_round
from webapp.studies import services as studies
from webapp.studies.models import Role, Site, Study

ACCOUNTS = {role: f"{role}@demo.invalid" for role in Role.values}
_ACCURACIES = {f"simulated-{number}@demo.invalid": accuracy for number, accuracy in enumerate((0.93, 0.9, 0.85), 1)}


def _add_recordings(coordinator: User, sites: list[Site]) -> dict[UUID, Track]:
    truths = {}
    for number in range(4):
        subject = studies.create_subject(coordinator, sites[number % 2], code=f"SIM-{number + 1:02}")
        simulation = simulate(duration_s=1200, seed=number)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "simulated.edf"
            write_edf(simulation.recording, path)
            with path.open("rb") as file:
                recording = add_recording(coordinator, subject, file, file_name=path.name, size=path.stat().st_size)
        truths[recording.id] = simulation.truth
    # The round needs the recordings ready, and no worker can see their jobs until the whole study is committed.
    while job := Job.objects.filter(target_id__in=truths, status=Job.Status.QUEUED).first():
        jobs.run(job.id)
    return truths


def _score(opened: Round, truths: dict[UUID, Track]) -> None:
    random = np.random.default_rng(0)
    for scorer in opened.scorers.filter(user__email__in=_ACCURACIES):
        confusion = even_confusion(len(SIX_PATTERNS), accuracy=_ACCURACIES[scorer.user.email])
        for assignment in scorer.assignments.select_related("epoch").order_by("epoch__position"):
            epoch = assignment.epoch
            truth = truths[epoch.recording_id].window(epoch.onset_ms, epoch.onset_ms + epoch.duration_ms)
            labels = simulate_scorer(
                truth.shifted(-epoch.onset_ms), labels=SIX_PATTERNS, confusion=confusion, random=random
            )
            save_annotation(assignment, Submission(0, segments_of(labels), done=True))


def _create() -> None:
    coordinator = account_for(ACCOUNTS[Role.COORDINATOR])
    coordinator.is_admin = True
    coordinator.save()
    study = studies.create_study(coordinator, name="Simulated study", simulated=True)
    sites = [studies.create_site(coordinator, study, name=f"Simulated site {letter}") for letter in "AB"]
    people = [*ACCOUNTS.items(), *((Role.SCORER.value, email) for email in _ACCURACIES)]
    for role, email in people:
        site = sites[0] if role == Role.SITE else None
        study.memberships.get_or_create(user=account_for(email), role=role, site=site, accepted=True)
    truths = _add_recordings(coordinator, sites)
    for name, scorers, epochs in (
        ("Try scoring", [ACCOUNTS[Role.SCORER]], 10),
        ("Simulated scorers", list(_ACCURACIES), 60),
    ):
        sample = {"kind": "random", "epochs": epochs, "seed": epochs}
        opened = open_round(
            coordinator, study, name=name, scheme="six-pattern", recordings=list(truths), scorers=scorers, sample=sample
        )
        _score(opened, truths)


@transaction.atomic
def seed(password: str) -> None:
    """Creates the study unless it is there, and gives its four accounts this password."""
    if not Study.objects.filter(simulated=True).exists():
        _create()
    User.objects.filter(email__in=ACCOUNTS.values()).update(password=make_password(password))
