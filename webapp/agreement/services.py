"""Has a round's agreement computed in the background, and keeps it until a label changes."""

import hashlib
import json
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Count, Sum
from django.http import Http404
from django.utils import timezone

from analysis.version import __version__
from webapp.agreement.models import Result
from webapp.agreement.options import AgreementQuery, Options
from webapp.agreement.runs import current_runs_of
from webapp.jobs.services import enqueue
from webapp.recordings.models import RaterTrack, Recording
from webapp.scoring.models import Assignment, Decision, Epoch, Round
from webapp.web.errors import Conflict

AGREEMENT_JOB = "agreement.compute"
_OUTDATED_KEPT = timedelta(hours=1)
_EDITION = 1
"""Raise it when the figures or their shape change within a version, so that kept results are computed again."""


def _digest(state: object) -> str:
    return hashlib.sha256(json.dumps(state, default=str).encode()).hexdigest()


def labels_fingerprint(scored: Round) -> str:
    """Changes with the experts' labels. Revisions only rise, so their sum changes with every save."""
    recordings = Recording.objects.filter(id__in=scored.epochs.values("recording"), deleted_at=None).order_by("id")
    return _digest(
        [
            Assignment.objects.filter(scorer__round=scored).aggregate(Count("id"), Sum("revision")),
            Decision.objects.filter(epoch__round=scored).aggregate(Sum("revision")),
            list(scored.scorers.values_list("id", "active")),
            list(recordings.values_list("id", "subject__code", "subject__site__name")),
            sorted(RaterTrack.objects.filter(recording__in=recordings).values_list("id", flat=True)),
        ]
    )


def check_part(scored: Round, options: Options) -> None:
    sampled = scored.epochs.filter(kind=Epoch.Kind.SAMPLE, recording__deleted_at=None)
    if options.narrowing and not sampled.filter(**options.narrowing).exists():
        raise Http404


def fingerprint_of(scored: Round) -> str:
    runs = sorted(current_runs_of(scored).values_list("id", flat=True))
    return _digest([__version__, _EDITION, labels_fingerprint(scored), runs])


@dataclass(frozen=True)
class Answer:
    result_id: UUID
    figures: dict[str, Any] | None
    """None while they are being computed."""
    outdated: bool


@transaction.atomic
def _start(scored: Round, options: Options, fingerprint: str) -> Result:
    """One computation at a time, so that polling a round that is being scored cannot flood the queue."""
    Round.objects.select_for_update().get(id=scored.id)
    if pending := scored.results.filter(query=options.as_query(), data="", error="").first():
        return pending
    scored.results.filter(created_at__lt=timezone.now() - _OUTDATED_KEPT).exclude(fingerprint=fingerprint).delete()
    result = scored.results.create(query=options.as_query(), fingerprint=fingerprint)
    enqueue(AGREEMENT_JOB, result.id, **options.as_json())
    return result


def agreement_of(scored: Round, query: object) -> Answer:
    """Asking starts the computation.

    While scorers keep saving, no result stays current for long, so the query's `as_of` may name one to wait for.
    """
    options, as_of = Options.from_query(query), AgreementQuery.checked(query).get("as_of")
    check_part(scored, options)
    fingerprint, kept = fingerprint_of(scored), scored.results.filter(query=options.as_query())
    result = (as_of and kept.filter(id=as_of).first()) or kept.filter(fingerprint=fingerprint).first()
    result = result or _start(scored, options, fingerprint)
    if result.error:
        raise Conflict(result.error)
    return Answer(result.id, json.loads(result.data) if result.data else None, result.fingerprint != fingerprint)


def forget(recordings: list[Recording], **_: Any) -> None:
    """Results name subjects, so they go when a recording is erased."""
    Result.objects.filter(round__in=Epoch.objects.filter(recording__in=recordings).values("round")).delete()
