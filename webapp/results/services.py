"""Queues analyses, and stores what they found."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.formats.annotations.packed import pack
from analysis.methods.method import Result
from analysis.methods.registry import method_named
from analysis.pipeline import Analysis
from analysis.version import __version__
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.jobs.models import Job
from webapp.jobs.services import enqueue
from webapp.recordings.models import Recording
from webapp.results.events import refresh_events, store_events
from webapp.results.models import Detail, Event, Run, StudyModel, Summary, Traces
from webapp.results.packed_series import pack_series
from webapp.results.rule_sets import rules_in_use
from webapp.web.errors import Conflict

ANALYSIS_JOB = "results.analyse"
RERUN_JOB = "results.rerun"


def reanalyse(recording: Recording) -> None:
    """Queues a new analysis, with the study's models now in use. Until it ends, the earlier results stay current."""
    if recording.working_copy_id is None:
        raise Conflict("The recording has not been imported yet.")
    waiting = Job.objects.filter(kind=ANALYSIS_JOB, target_id=recording.id, status=Job.Status.QUEUED)
    if not waiting.exists():
        enqueue(ANALYSIS_JOB, recording.id)


def request_rerun(user: User, recording: Recording, *, method: str, parameters: Mapping[str, Any]) -> Job:
    """Queues one method with other parameters. The run will have the job's id, and stands beside the current one."""
    method_named(method).values(parameters)
    if recording.status != Recording.Status.READY:
        raise Conflict("The recording is not ready. Rerun a method when its analysis has ended.")
    if not recording.runs.filter(method=method, current=True).exists():
        raise InputError(f"The method {method} has not run on this recording. It may need both belts.")
    with transaction.atomic():
        audit.record(user, "changed", recording, study_id=recording.study.id, detail=f"reran {method}")
        return enqueue(RERUN_JOB, recording.id, method=method, parameters=dict(parameters))


def store_run(recording: Recording, method: str, result: Result, *, profile: str, **fields: Any) -> Run:
    """`recording` is as it was when its working copy was read."""
    run = Run.objects.create(
        recording=recording,
        method=method,
        profile=profile,
        parameters=dict(result.parameters),
        model=dict(result.model),
        warnings=list(result.warnings),
        software_version=__version__,
        input_sha256=recording.working_copy.sha256 if recording.working_copy else "",
        packed_track=pack(result.track),
        seconds_by_label=result.track.seconds_by_label(),
        **fields,
    )
    tracks = [Detail(run=run, name=name, is_track=True, packed=pack(one)) for name, one in result.details.items()]
    series = [
        Detail(run=run, name=name, is_track=False, packed=pack_series(one)) for name, one in result.series.items()
    ]
    Detail.objects.bulk_create([*tracks, *series])
    return run


def store_analysis(recording: Recording, analysis: Analysis, *, study_models: Mapping[str, StudyModel]) -> None:
    """Makes these runs the current ones, and the recording ready. Earlier runs are kept."""
    recording.runs.update(current=False)
    runs = {
        name: store_run(recording, name, result, profile=analysis.profile.id, study_model=study_models.get(name))
        for name, result in analysis.results.items()
    }
    found = {"usable_s": analysis.usable_s, "median_rate_bpm": analysis.median_rate_bpm, "warnings": analysis.warnings}
    Summary.objects.update_or_create(recording=recording, defaults=found)
    evidence = analysis.evidence
    traces = {
        "belt_units": analysis.belt_units,
        "breath_s": evidence.breath_s,
        "packed_usable": pack(evidence.usable),
        "packed_rates": pack_series(analysis.rates),
        "packed_spo2": None if evidence.spo2 is None else pack_series(evidence.spo2),
        "packed_pulse": None if evidence.pulse_bpm is None else pack_series(evidence.pulse_bpm),
    }
    Traces.objects.update_or_create(recording=recording, defaults=traces)
    if analysis.events.rules == rules_in_use(recording.study):
        store_events(runs[analysis.events_from], analysis.events)
    else:
        refresh_events(recording)
    Recording.objects.filter(id=recording.id).update(status=Recording.Status.READY, progress=1, error="")


def withdraw_results(recording: Recording) -> None:
    """The signals have changed, so nothing that came from the old ones may still count. The runs are kept."""
    recording.runs.update(current=False)
    for model in (Event, Summary, Traces):
        model.objects.filter(recording=recording).delete()
