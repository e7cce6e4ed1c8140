"""Imports an upload: finds its channels and writes the working copy."""

import hashlib
import json
from dataclasses import asdict, replace

from django.db import transaction

from analysis.channels import ROLES
from analysis.errors import InputError, NeedsChannels
from analysis.formats import scratch
from analysis.formats.loading import build_recording, choose_roles, recognised_roles, with_flipped
from analysis.formats.previews import preview_of
from analysis.formats.registry import open_source
from analysis.formats.source import Source
from analysis.quality import quality_of
from analysis.recording import Recording as Signals
from webapp.files import services as files
from webapp.jobs.kinds import LONG_QUEUE, Claim, Kind, LeaseLost, register
from webapp.jobs.models import Job
from webapp.recordings import channel_step, hooks, label_files, originals, services, uploads, working_copy
from webapp.recordings.models import Recording

IMPORT_SHARE = 0.3
"""Of a recording's progress bar; the analysis has the rest."""
AS_BEFORE = "The channels were chosen as for an earlier file from this site that lists the same ones."
_DESCRIPTION = ["file_format", "clock_s", "file_channels", "channels_key", "previews"]


def _describe(claim: Claim, recording: Recording, source: Source) -> None:
    """Keeps what the channel step shows, whether or not the import then succeeds."""
    previews = files.write(json.dumps([preview_of(c) for c in source.channels]).encode(), folder="previews")
    names = [channel.name.replace("\0", "")[:200] for channel in source.channels]
    with transaction.atomic():
        if not claim.held().exists():
            raise LeaseLost
        previews.save()
        replaced, recording.previews = recording.previews, previews
        recording.file_format, recording.clock_s = source.format, source.clock_s
        recording.file_channels = [
            {"name": n, "rate_hz": c.rate_hz} for n, c in zip(names, source.channels, strict=True)
        ]
        recording.channels_key = hashlib.sha256(json.dumps([source.format, names]).encode()).hexdigest()
        recording.save(update_fields=_DESCRIPTION)
        if replaced:
            files.discard(replaced)


def _choose(recording: Recording, source: Source) -> tuple[str, ...]:
    """Fills in the recording's channels, and returns what to say of the choice."""
    if pattern := channel_step.pattern_for(recording):
        recording.channels = pattern.channels
        chosen = [source.channels[number - 1] for number in pattern.channels.values()]
        if pattern.rate_hz is None and all(channel.named and channel.rate_hz for channel in chosen):
            return (AS_BEFORE,)
        # Nothing in the file shows that its columns, or its rate, are those of the earlier one.
        recording.rate_hz = recording.rate_hz or pattern.rate_hz
        raise NeedsChannels("The site's earlier choice of channels and rate is filled in. Check it, and import.")
    recording.channels = {role: place + 1 for role, place in recognised_roles(source).items()}
    choose_roles(source, {})  # Asks, if several channels could be one belt.
    return ()


def _from_original(claim: Claim, recording: Recording) -> Signals:
    assert recording.original
    with files.local_path(recording.original) as path:
        source = open_source(path, channel_step.hints_of(recording))
        # The portal numbers channels by their place, in messages too, and never by their column.
        source = replace(source, channels=tuple(replace(channel, column=None) for channel in source.channels))
        _describe(claim, recording, source)
        services.report_progress(recording, 0.15)
        notes = () if recording.channels else _choose(recording, source)
        places = {role: number - 1 for role, number in recording.channels.items()}
        signals = build_recording(source, places, rate_hz=recording.rate_hz, flipped=recording.flipped)
    return replace(signals, warnings=signals.warnings + notes)


def _from_working_copy(recording: Recording, *, channels: dict[str, int], flipped: list[str]) -> Signals:
    """Where the original was discarded, the imported channels can still change roles or be flipped."""
    as_recorded = with_flipped(working_copy.read_all(recording), recording.flipped)
    by_number = {number: as_recorded.signals[role] for role, number in recording.channels.items()}
    recording.channels, recording.flipped = channels, flipped
    signals = {role: by_number[channels[role]] for role in ROLES if role in channels}
    warnings = tuple(warning for warning in recording.warnings if warning != AS_BEFORE)
    return with_flipped(Signals(signals, as_recorded.rate_hz, warnings), flipped)


def _store(claim: Claim, recording: Recording, signals: Signals) -> None:
    stored = working_copy.write(signals)
    recording.working_roles, recording.scales = list(signals.signals), working_copy.usual_excursions(signals)
    recording.duration_s, recording.warnings = signals.duration_s, list(signals.warnings)
    recording.quality = asdict(quality_of(signals))
    with claim.finishing():
        stored.save()
        unwanted, recording.working_copy = [recording.working_copy], stored
        if recording.study.discards_originals:
            unwanted.append(recording.original)
            recording.original = None
        recording.status, recording.progress = Recording.Status.RUNNING, IMPORT_SHARE
        measured = ["working_copy", "working_roles", "scales", "duration_s", "warnings", "quality"]
        recording.save(update_fields=[*measured, "original", "channels", "flipped", "status", "progress"])
        for file in filter(None, unwanted):
            files.discard(file)
        label_files.map_again(recording)
        hooks.imported.send(Recording, recording=recording)


def _import(claim: Claim) -> None:
    scratch.sweep(older_than_s=86400)
    recording = Recording.objects.get(id=claim.job.target_id)
    services.report_progress(recording, 0.05)
    uploads.join_parts(recording)
    if claim.job.arguments:
        return _store(claim, recording, _from_working_copy(recording, **claim.job.arguments))
    if recording.original is None:
        raise InputError("The original file is no longer kept. Upload it again.")
    if not recording.file_format:
        with files.local_path(recording.original) as path:
            originals.blank_inside_archive(recording, recording.original, path)
    try:
        _store(claim, recording, _from_original(claim, recording))
    except NeedsChannels as question:
        with claim.finishing():
            recording.status, recording.error = Recording.Status.NEEDS_CHANNELS, _storable(str(question))
            recording.save(update_fields=["status", "error", "channels", "rate_hz"])
    except InputError as refusal:
        raise InputError(_storable(str(refusal))) from refusal


def _storable(message: str) -> str:
    """A message may quote a damaged file, and PostgreSQL takes no NUL."""
    return message.replace("\0", "").encode(errors="replace").decode()


def mark_failed(job: Job, message: str) -> None:
    Recording.objects.filter(id=job.target_id).update(status=Recording.Status.FAILED, error=message)


register(Kind(services.IMPORT_JOB, LONG_QUEUE, _import, mark_failed))
