"""Imports existing annotations, and makes a rater's track of them once a person has mapped their labels."""

import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from django.db import transaction

from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels
from analysis.formats.annotations.mapping import mapped_track, suggested_pattern
from analysis.formats.annotations.packed import pack
from analysis.formats.annotations.registry import read_labels
from analysis.formats.clock import DAY_S
from analysis.formats.source import Hints
from analysis.tracks import UNSCORED, Track
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.recordings import hooks, working_copy
from webapp.recordings.models import LabelFile, RaterTrack, Recording
from webapp.web.errors import Conflict

MOST_LABELS = 1000


@dataclass(frozen=True)
class LabelUse:
    label: str
    count: int
    seconds: float
    pattern: str | None
    """The one that it is mapped to; before the mapping step, a proposal."""


def _placed(labels: Labels, recording: Recording) -> tuple[float | None, list[str]]:
    """When the file's zero falls in the recording, and what to say of that."""
    if labels.clock_s is None or (recording.clock_s is None and labels.from_recording_start):
        return 0.0, []
    if recording.clock_s is None:
        first = time.strftime("%H:%M:%S", time.gmtime(labels.clock_s))
        return None, [f"The first label is at {first}, but the recording has no clock. Say how far into it that is."]
    offset_s = (labels.clock_s - recording.clock_s) % DAY_S
    offset_s = round(offset_s - DAY_S if offset_s > max(recording.duration_s or 0, DAY_S / 2) else offset_s, 3)
    return offset_s, [f"By the two clocks, the file begins {offset_s:g} s into the recording."] if offset_s else []


def add_label_file(user: User, recording: Recording, path: Path, *, rater: str, hints: Hints) -> LabelFile:
    """Only the labels and their times are kept, and not the file."""
    if recording.working_copy_id is None:
        raise Conflict("The recording has not been imported yet. Add its labels when it has.")
    labels = read_labels(path, hints)
    if not len(labels.track):
        raise InputError("The file holds no label with a duration. Choose the file with the scoring.")
    if len(labels.track.labels) > MOST_LABELS:
        raise InputError(f"The file has over {MOST_LABELS:,} different labels. Export the scoring without its notes.")
    offset_s, notes = _placed(labels, recording)
    with transaction.atomic():
        Recording.objects.select_for_update().get(id=recording.id)
        if any(rows.filter(rater=rater).exists() for rows in (recording.label_files, recording.rater_tracks)):
            raise InputError(f"The recording already has labels by {rater!r}. Remove those, or give another name.")
        added = LabelFile.objects.create(
            recording=recording,
            rater=rater,
            format=labels.format,
            packed_labels=pack(labels.track),
            suggested_offset_s=offset_s,
            warnings=[*labels.warnings, *notes],
        )
        audit.record(user, "uploaded", added, study_id=recording.study.id)
    return added


def track_of(label_file: LabelFile) -> RaterTrack | None:
    return getattr(label_file, "rater_track", None)


def label_uses(label_file: LabelFile) -> list[LabelUse]:
    """The commonest first. A proposal follows the site's latest mapping, and then the label's usual meaning."""
    at_site = RaterTrack.objects.filter(
        recording__subject__site=label_file.recording.subject.site_id, recording__deleted_at=None
    )
    mapped = track_of(label_file) or at_site.only("mapping").order_by("-created_at").first()
    known, seconds = mapped.mapping if mapped else {}, label_file.labels.seconds_by_label()
    return [
        LabelUse(label, count, seconds[label], known.get(label, suggested_pattern(label)))
        for label, count in Counter(segment.label for segment in label_file.labels).most_common()
    ]


def count_outside(label_file: LabelFile) -> int:
    """How many of the mapped segments lie wholly before or after the recording."""
    if (mapped := track_of(label_file)) is None:
        return 0
    kept = label_file.labels.relabelled(mapped.mapping).shifted(round(1000 * mapped.offset_s))
    return len(kept) - len(kept.window(0, round(1000 * (label_file.recording.duration_s or 0))))


def _mapped(
    recording: Recording, labels: Track, mapping: Mapping[str, str | None], fill: str, offset_s: float
) -> Track:
    seconds = Track.from_samples(
        UNSCORED + working_copy.recorded_seconds(recording).astype(int), ["recorded"], rate_hz=1
    )
    recorded = seconds.window(0, round(1000 * (recording.duration_s or 0)))
    return mapped_track(labels.shifted(round(1000 * offset_s)), mapping, fill=fill or None, within=recorded)


@transaction.atomic
def map_labels(
    user: User, label_file: LabelFile, *, mapping: Mapping[str, str | None], fill: str, offset_s: float | None
) -> RaterTrack:
    """Replaces the rater's track. A label that the mapping does not name is dropped."""
    recording = Recording.objects.select_for_update().get(id=label_file.recording_id)
    if strange := set(mapping) - set(label_file.labels.labels):
        raise InputError(f"The file has no label {min(strange)!r}. Map only its own.")
    if (offset_s := label_file.suggested_offset_s if offset_s is None else offset_s) is None:
        raise InputError("Give offset_s: how many seconds into the recording the file's first label begins.")
    whole = {label: mapping.get(label) for label in label_file.labels.labels}
    if not len(_mapped(recording, label_file.labels, whole, "", offset_s)) and (any(whole.values()) or not fill):
        raise InputError("No mapped label falls within the recording. Map some, and check where the file begins.")
    hooks.rater_about_to_change.send(Recording, recording=recording)
    RaterTrack.objects.filter(label_file=label_file).delete()
    made = RaterTrack.objects.create(
        recording=recording,
        rater=label_file.rater,
        label_file=label_file,
        mapping=whole,
        fill=fill,
        offset_s=offset_s,
        packed_track=pack(_mapped(recording, label_file.labels, whole, fill, offset_s)),
    )
    audit.record(user, "changed", label_file, study_id=recording.study.id, detail="mapped labels")
    return made


def map_again(recording: Recording) -> None:
    """After a new import, which may have changed the time that the recording covers."""
    for old in recording.rater_tracks.select_related("label_file"):
        if old.label_file is None:
            continue
        if (track := _mapped(recording, old.label_file.labels, old.mapping, old.fill, old.offset_s)) != old.track:
            old.delete()
            kept = {name: getattr(old, name) for name in ("rater", "label_file", "mapping", "fill", "offset_s")}
            RaterTrack.objects.create(recording=recording, packed_track=pack(track), **kept)


@transaction.atomic
def remove_label_file(user: User, label_file: LabelFile) -> None:
    if track_of(label_file):
        hooks.rater_about_to_change.send(Recording, recording=label_file.recording)
    audit.record(user, "deleted", label_file, study_id=label_file.recording.study.id)
    label_file.delete()
