"""Stores what an analysis found."""

from collections.abc import Mapping

from analysis.formats.annotations.packed import pack
from analysis.pipeline import Analysis
from analysis.version import __version__
from webapp.jobs.models import Job
from webapp.jobs.services import enqueue
from webapp.recordings.models import Recording
from webapp.results.models import Run, StudyModel, Summary
from webapp.web.errors import Conflict

ANALYSIS_JOB = "results.analyse"


def reanalyse(recording: Recording) -> None:
    """Queues a new analysis, with the study's models now in use. Until it ends, the earlier results stay current."""
    if recording.working_copy_id is None:
        raise Conflict("The recording has not been imported yet.")
    waiting = Job.objects.filter(kind=ANALYSIS_JOB, target_id=recording.id, status=Job.Status.QUEUED)
    if not waiting.exists():
        enqueue(ANALYSIS_JOB, recording.id)


def store_analysis(
    recording: Recording, analysis: Analysis, *, input_sha256: str, study_models: Mapping[str, StudyModel]
) -> None:
    """Makes these runs the current ones, and the recording ready. Earlier runs are kept."""
    recording.runs.update(current=False)
    Run.objects.bulk_create(
        Run(
            recording=recording,
            method=name,
            study_model=study_models.get(name),
            profile=analysis.profile.id,
            parameters=dict(result.parameters),
            model=dict(result.model),
            software_version=__version__,
            input_sha256=input_sha256,
            packed_track=pack(result.track),
            seconds_by_label=result.track.seconds_by_label(),
        )
        for name, result in analysis.results.items()
    )
    found = {"usable_s": analysis.usable_s, "median_rate_bpm": analysis.median_rate_bpm, "warnings": analysis.warnings}
    Summary.objects.update_or_create(recording=recording, defaults=found)
    Recording.objects.filter(id=recording.id).update(status=Recording.Status.READY, progress=1, error="")
