"""Has a round's agreement computed in the background, and keeps it until a label changes."""

import hashlib
import json
from typing import Any

from django.db import transaction
from django.db.models import Count, Sum
from django.http import Http404

from analysis.version import __version__
from webapp.agreement.models import Result
from webapp.agreement.options import Options
from webapp.agreement.runs import current_runs_of
from webapp.jobs.services import enqueue
from webapp.recordings.models import RaterTrack, Recording
from webapp.scoring.models import Assignment, Decision, Epoch, Round
from webapp.web.errors import Conflict

AGREEMENT_JOB = "agreement.compute"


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


def agreement_of(scored: Round, options: Options) -> dict[str, Any] | None:
    """None while it is being computed; asking starts the computation."""
    check_part(scored, options)
    runs = sorted(current_runs_of(scored).values_list("id", flat=True))
    state: dict[str, Any] = {"round": scored, "fingerprint": _digest([__version__, labels_fingerprint(scored), runs])}
    query = options.as_query()
    result = Result.objects.filter(query=query, **state).first()
    if result is None:
        with transaction.atomic():
            result, created = Result.objects.get_or_create(query=query, **state)
            if created:
                scored.results.filter(created_at__lt=result.created_at).exclude(fingerprint=result.fingerprint).delete()
                enqueue(AGREEMENT_JOB, result.id, **options.as_json())
    if result.error:
        raise Conflict(result.error)
    return json.loads(result.data) if result.data else None


def forget(recordings: list[Recording], **_: Any) -> None:
    """Results name subjects, so they go when a recording is erased."""
    Result.objects.filter(round__in=Epoch.objects.filter(recording__in=recordings).values("round")).delete()
