"""Analyses a recording once it has been imported, reruns a method, and finds a study's events again."""

from typing import Any

from analysis.features.shared import Features
from analysis.methods.registry import method_named
from analysis.pipeline import analyse
from analysis.profiles import profile_named
from webapp.jobs.kinds import LONG_QUEUE, SHORT_QUEUE, Claim, Kind, register
from webapp.jobs.models import Job
from webapp.jobs.services import enqueue
from webapp.recordings import hooks, working_copy
from webapp.recordings.jobs import IMPORT_SHARE, mark_failed
from webapp.recordings.models import Recording
from webapp.recordings.services import report_progress
from webapp.results import services
from webapp.results.events import refresh_events
from webapp.results.rule_sets import EVENTS_JOB, rules_in_use
from webapp.results.study_models import models_in_use


def _is_unchanged(recording: Recording) -> bool:
    """Whether it is still there with the signals that were read. A new import brings its own analysis."""
    rows = Recording.objects.select_for_update().filter(id=recording.id, working_copy=recording.working_copy_id)
    return rows.exists()


def _analyse(claim: Claim) -> None:
    recording = Recording.objects.get(id=claim.job.target_id)
    study_models = models_in_use(recording.study)
    analysis = analyse(
        working_copy.read_all(recording),
        profile=profile_named(recording.study.profile),
        models={name: stored.model for name, stored in study_models.items()},
        rules=rules_in_use(recording.study),
        progress=lambda share: report_progress(recording, IMPORT_SHARE + (0.95 - IMPORT_SHARE) * share),
    )
    with claim.finishing():
        if _is_unchanged(recording):
            services.store_analysis(recording, analysis, study_models=study_models)


def _rerun(claim: Claim) -> None:
    recording, asked = Recording.objects.get(id=claim.job.target_id), claim.job.arguments
    method, profile = method_named(asked["method"]), profile_named(recording.study.profile)
    # A model of the study's would otherwise overrule the wish to fit another.
    stored = None if asked["parameters"].get("fit_to") else models_in_use(recording.study).get(method.id)
    features = Features(working_copy.read_all(recording), profile)
    result = method.run(features, parameters=asked["parameters"], model=stored.model if stored else None)
    with claim.finishing():
        services.store_run(
            recording,
            method.id,
            result,
            profile=profile.id,
            id=claim.job.id,
            current=False,
            rerun=True,
            study_model=stored,
        )


def _find_events_again(claim: Claim) -> None:
    for recording in Recording.objects.filter(subject__site__study=claim.job.target_id):
        refresh_events(recording)
    with claim.finishing():
        pass


def _told_by_its_row(job: Job, message: str) -> None:
    """The job's own row holds the error, and the page that waits for it shows that."""


def _on_import(recording: Recording, **_: Any) -> None:
    services.withdraw_results(recording)
    enqueue(services.ANALYSIS_JOB, recording.id)


register(Kind(services.ANALYSIS_JOB, LONG_QUEUE, _analyse, mark_failed))
register(Kind(services.RERUN_JOB, SHORT_QUEUE, _rerun, _told_by_its_row))
register(Kind(EVENTS_JOB, LONG_QUEUE, _find_events_again, _told_by_its_row))
hooks.imported.connect(_on_import)
