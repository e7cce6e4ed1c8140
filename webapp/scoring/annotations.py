"""Checks and saves a scorer's labels."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.schemes import Scheme
from analysis.tracks import Track
from webapp.audit import services as audit
from webapp.scoring.models import Annotation, Assignment
from webapp.web.errors import Conflict


def checked_segments(segments: Sequence[Mapping[str, Any]], *, scheme: Scheme, duration_ms: int) -> list[list[Any]]:
    """From the API's seconds to the stored milliseconds, sorted."""
    rows = []
    for number, segment in enumerate(segments, 1):
        start_ms, end_ms = round(segment["onset"] * 1000), round((segment["onset"] + segment["duration"]) * 1000)
        if segment["label"] not in scheme.names:
            raise InputError(f"Segment {number} has the label {segment['label']!r}; use {', '.join(scheme.names)}.")
        if not 0 <= start_ms < end_ms <= duration_ms:
            raise InputError(f"Segment {number} must have a length, and lie between 0 and {duration_ms / 1000:g} s.")
        rows.append((start_ms, end_ms - start_ms, segment["label"]))
    if (at_ms := scheme.forbidden_overlap_ms(Track.of(rows))) is not None:
        raise InputError(f"Two segments overlap at {at_ms / 1000:g} s, which this scheme does not allow.")
    return [list(row) for row in sorted(rows)]


def save_annotation(
    assignment: Assignment, *, revision: int, segments: Sequence[Mapping[str, Any]], done: bool
) -> Annotation:
    """Adds the revision after `revision`. Repeating a request adds nothing; any other stale one is refused."""
    scorer = assignment.scorer
    rows = checked_segments(segments, scheme=scorer.round.label_scheme, duration_ms=assignment.epoch.duration_ms)
    content = {"revision": revision + 1, "segments": rows, "done": done}
    with transaction.atomic():
        if Assignment.objects.filter(id=assignment.id, revision=revision).update(**content):
            audit.record(scorer.user, "scored", assignment, study_id=scorer.round.study_id)
            return Annotation.objects.create(assignment=assignment, **content)
    earlier = assignment.annotations.filter(revision=revision + 1).first()
    if earlier and all(getattr(earlier, name) == value for name, value in content.items()):
        return earlier
    raise Conflict("This epoch has been saved from somewhere else. Fetch it again, and build on its newest revision.")
