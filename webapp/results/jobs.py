"""Analyses a recording once it has been imported."""

from typing import Any

from analysis.pipeline import analyse
from analysis.profiles import profile_named
from webapp.jobs.kinds import LONG_QUEUE, Claim, Kind, register
from webapp.jobs.services import enqueue
from webapp.recordings import hooks, working_copy
from webapp.recordings.jobs import IMPORT_SHARE, mark_failed
from webapp.recordings.models import Recording
from webapp.recordings.services import report_progress
from webapp.results.services import ANALYSIS_JOB, store_analysis
from webapp.results.study_models import models_in_use


def _analyse(claim: Claim) -> None:
    recording = Recording.objects.get(id=claim.job.target_id)
    study_models = models_in_use(recording.study)
    analysis = analyse(
        working_copy.read_all(recording),
        profile=profile_named(recording.study.profile),
        models={name: stored.model for name, stored in study_models.items()},
        progress=lambda share: report_progress(recording, IMPORT_SHARE + (0.95 - IMPORT_SHARE) * share),
    )
    with claim.finishing():
        store_analysis(
            recording,
            analysis,
            input_sha256=recording.working_copy.sha256 if recording.working_copy else "",
            study_models=study_models,
        )


def _on_import(recording: Recording, **_: Any) -> None:
    recording.runs.update(current=False)
    enqueue(ANALYSIS_JOB, recording.id)


register(Kind(ANALYSIS_JOB, LONG_QUEUE, _analyse, mark_failed))
hooks.imported.connect(_on_import)
