"""Imports an upload: finds its channels and writes the working copy."""

from analysis.errors import InputError, NeedsChannels
from analysis.formats.loading import build_recording, choose_roles, recognised_roles
from analysis.formats.registry import open_source
from webapp.files import services as files
from webapp.jobs.kinds import LONG_QUEUE, Claim, Kind, register
from webapp.jobs.models import Job
from webapp.recordings import hooks, services, working_copy
from webapp.recordings.models import Recording

IMPORT_SHARE = 0.3
"""Of a recording's progress bar; the analysis has the rest."""


def _import(claim: Claim) -> None:
    recording = Recording.objects.get(id=claim.job.target_id)
    services.report_progress(recording, 0.05)
    if recording.original is None:
        raise InputError("The original file is no longer kept. Upload it again.")
    with files.local_path(recording.original) as path:
        source = open_source(path)
        recording.file_channels = [{"name": channel.name, "rate_hz": channel.rate_hz} for channel in source.channels]
        chosen = {role: number - 1 for role, number in recording.channels.items()}
        recording.channels = {role: place + 1 for role, place in (chosen or recognised_roles(source)).items()}
        recording.save(update_fields=["file_channels"])
        try:
            signals = build_recording(source, chosen or choose_roles(source, {}), rate_hz=recording.rate_hz)
        except NeedsChannels as question:
            with claim.finishing():
                recording.status, recording.error = Recording.Status.NEEDS_CHANNELS, str(question)
                recording.save(update_fields=["status", "error", "channels"])
            return
    stored = files.write(working_copy.encode(signals), folder="working")
    with claim.finishing():
        stored.save()
        replaced, recording.working_copy = recording.working_copy, stored
        recording.working_roles, recording.scales = list(signals.signals), working_copy.usual_excursions(signals)
        recording.duration_s, recording.warnings = signals.duration_s, list(signals.warnings)
        recording.status, recording.progress = Recording.Status.RUNNING, IMPORT_SHARE
        recording.save()
        if replaced:
            files.discard(replaced)
        hooks.imported.send(Recording, recording=recording)


def mark_failed(job: Job, message: str) -> None:
    Recording.objects.filter(id=job.target_id).update(status=Recording.Status.FAILED, error=message)


register(Kind(services.IMPORT_JOB, LONG_QUEUE, _import, mark_failed))
