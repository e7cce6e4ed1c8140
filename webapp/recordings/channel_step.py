"""What a person says of how to read a recording's file, and what its site has said before."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from analysis.channels import BELTS, ROLES, SPO2
from analysis.errors import InputError
from analysis.formats.source import Hints, RawLayout
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.files import services as files
from webapp.jobs.services import enqueue
from webapp.recordings import hooks
from webapp.recordings.models import Recording
from webapp.recordings.services import IMPORT_JOB
from webapp.web.errors import Conflict

_NOT_KEPT = "The original file is not kept, so only the imported channels can be changed. Upload it again for more."


def hints_of(recording: Recording) -> Hints:
    raw = recording.layout.get("raw")
    return Hints(recording.rate_hz, recording.layout.get("decimal_mark"), RawLayout(**raw) if raw else None)


def channels_with_previews(recording: Recording) -> list[dict[str, Any]]:
    previews = json.loads(files.read(recording.previews)) if recording.previews else []
    return [
        {"number": place + 1, **channel, "preview": previews[place] if place < len(previews) else []}
        for place, channel in enumerate(recording.file_channels)
    ]


def _patterns(recording: Recording) -> QuerySet[Recording]:
    chosen = Recording.objects.filter(subject__site=recording.subject.site_id, deleted_at=None)
    return chosen.exclude(id=recording.id).exclude(remembered_at=None).order_by("-remembered_at")


def pattern_for(recording: Recording) -> Recording | None:
    """The site's latest choice for a file that lists the same channels."""
    return _patterns(recording).filter(channels_key=recording.channels_key).first()


def usual_raw_layout(recording: Recording) -> dict[str, Any]:
    pattern = _patterns(recording).filter(layout__has_key="raw").first()
    return dict(pattern.layout["raw"]) if pattern else {}


def _hold(recording: Recording) -> None:
    recording.refresh_from_db(from_queryset=Recording.objects.select_for_update())
    if recording.is_busy:
        raise Conflict("The recording is being processed. Wait until that has ended.")


def _import_again(user: User, recording: Recording, *, detail: str, **arguments: Any) -> None:
    hooks.about_to_change.send(Recording, recording=recording)
    recording.status, recording.progress, recording.error = Recording.Status.QUEUED, 0, ""
    recording.save()
    audit.record(user, "changed", recording, study_id=recording.study.id, detail=detail)
    enqueue(IMPORT_JOB, recording.id, **arguments)


def _check_choice(recording: Recording, channels: Mapping[str, int], rate_hz: float | None) -> None:
    if not (count := len(recording.file_channels)):
        raise InputError("The file's channels are not known. Say first how it is laid out.")
    for role, number in channels.items():
        if role not in ROLES or not 1 <= number <= count:
            raise InputError(f"Give roles from {', '.join(ROLES)}, and numbers from 1 to {count}.")
        if rate_hz is None and recording.file_channels[number - 1]["rate_hz"] is None:
            raise InputError("The file does not give its sampling rate. Enter it in hertz.")
    if len(set(channels.values())) < len(channels) or not set(channels) & set(BELTS):
        raise InputError("Choose at least one breathing belt, and each channel only once.")


@transaction.atomic
def choose_channels(
    user: User,
    recording: Recording,
    *,
    channels: Mapping[str, int],
    rate_hz: float | None = None,
    flipped: Collection[str] = (),
    remember: bool = True,
) -> None:
    """Imports the recording again with these channels, numbered from 1. A rate given earlier stands."""
    _hold(recording)
    rate_hz = rate_hz or recording.rate_hz
    _check_choice(recording, channels, rate_hz)
    if wrong := set(flipped) - (set(channels) - {SPO2}):
        raise InputError(f"Cannot flip {min(wrong)!r}. Flip only the waveforms that have a channel.")
    recording.remembered_at = timezone.now() if remember else None
    if recording.original_id:
        recording.channels, recording.rate_hz, recording.flipped = dict(channels), rate_hz, sorted(set(flipped))
        _import_again(user, recording, detail="chose channels")
        return
    if rate_hz != recording.rate_hz or not set(channels.values()) <= set(recording.channels.values()):
        raise Conflict(_NOT_KEPT)
    # The row goes on describing the working copy, which is all that is left, until the new one is stored.
    _import_again(user, recording, detail="chose channels", channels=dict(channels), flipped=sorted(set(flipped)))


@transaction.atomic
def describe_layout(
    user: User, recording: Recording, *, raw: Mapping[str, Any] | None, decimal_mark: str | None, rate_hz: float | None
) -> None:
    """Opens the file afresh with what is given here, and forgets the earlier choice of channels."""
    _hold(recording)
    if not recording.original_id:
        raise Conflict(_NOT_KEPT)
    recording.layout = {name: value for name, value in {"raw": raw, "decimal_mark": decimal_mark}.items() if value}
    recording.rate_hz, recording.remembered_at = rate_hz, None
    recording.file_channels, recording.channels, recording.flipped = [], {}, []
    _import_again(user, recording, detail="described the layout")
