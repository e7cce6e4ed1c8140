"""Checks and saves the labels of an epoch."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import F

from analysis.errors import InputError
from analysis.schemes import Scheme
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.scoring.models import Assignment, Decision, Exercise, Revision
from webapp.scoring.rounds import CLOSED, hold_round
from webapp.scoring.timeline import track_of
from webapp.web.errors import Conflict


@dataclass(frozen=True)
class Submission:
    revision: int
    """The one that it builds on."""
    segments: Sequence[Mapping[str, Any]]
    done: bool = False
    flagged: bool = False
    active_s: float = 0
    """Time spent on the epoch since that revision."""


def _details(number: int, segment: Mapping[str, Any], scheme: Scheme) -> list[dict[str, Any]]:
    allowed = {attribute.name: attribute.choices for attribute in scheme.attributes}
    for name, value in segment.get("attributes", {}).items():
        if value not in allowed.get(name, ()):
            raise InputError(f"Segment {number} has {name!r} set to {value!r}, which this scheme does not offer.")
    details = {name: segment[name] for name in ("comment", "attributes") if segment.get(name)}
    return [details] if details else []


def checked_segments(segments: Sequence[Mapping[str, Any]], *, scheme: Scheme, duration_ms: int) -> list[list[Any]]:
    """From the API's seconds to the stored milliseconds, sorted."""
    rows = []
    for number, segment in enumerate(segments, 1):
        start_ms, end_ms = round(segment["onset"] * 1000), round((segment["onset"] + segment["duration"]) * 1000)
        if segment["label"] not in scheme.names:
            raise InputError(f"Segment {number} has the label {segment['label']!r}; use {', '.join(scheme.names)}.")
        if not 0 <= start_ms < end_ms <= duration_ms:
            raise InputError(f"Segment {number} must have a length, and lie between 0 and {duration_ms / 1000:g} s.")
        rows.append([start_ms, end_ms - start_ms, segment["label"], *_details(number, segment, scheme)])
    if (at_ms := scheme.forbidden_overlap_ms(track_of(rows))) is not None:
        raise InputError(f"Two segments overlap at {at_ms / 1000:g} s, which this scheme does not allow.")
    return sorted(rows, key=lambda row: row[:3])


def save_sheet(
    author: User,
    sheet: Assignment | Decision | Exercise,
    submission: Submission,
    *,
    scheme: Scheme,
    duration_ms: int,
    on_save: Callable[[], None],
    **also: object,
) -> Revision:
    """Adds the next revision. Repeating a request adds nothing; any other stale one is refused.

    `on_save` runs in the same transaction, and may raise to refuse the save. `also` sets other fields of the sheet.
    """
    content = {
        "revision": submission.revision + 1,
        "segments": checked_segments(submission.segments, scheme=scheme, duration_ms=duration_ms),
        "done": submission.done,
        "flagged": submission.flagged,
    }
    active_ms = round(submission.active_s * 1000)
    with transaction.atomic():
        current = type(sheet).objects.filter(id=sheet.id, revision=submission.revision)
        if current.update(**content, **also, active_ms=F("active_ms") + active_ms):
            on_save()
            return sheet.annotations.create(author=author, active_ms=active_ms, **content)
    earlier: Revision | None = sheet.annotations.filter(revision=submission.revision + 1).first()
    if earlier and all(getattr(earlier, name) == value for name, value in content.items()):
        return earlier
    raise Conflict("This epoch has been saved from somewhere else. Fetch it again, and build on its newest revision.")


def save_annotation(assignment: Assignment, submission: Submission) -> Revision:
    scorer = assignment.scorer

    def on_save() -> None:
        audit.record(scorer.user, "scored", assignment, study_id=scorer.round.study_id)
        if closed:
            raise Conflict(CLOSED)

    # The round is locked before the sheet, in the same order as when epochs are dealt.
    with transaction.atomic():
        closed = hold_round(scorer.round_id)
        scheme, duration_ms = scorer.round.label_scheme, assignment.epoch.duration_ms
        return save_sheet(
            scorer.user,
            assignment,
            submission,
            scheme=scheme,
            duration_ms=duration_ms,
            on_save=on_save,
            withdrawn=False,
        )
