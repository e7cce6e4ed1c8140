"""Computes a round's agreement in the background, and keeps it until a label changes."""

import hashlib
import json
from dataclasses import asdict
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Count, Sum

from analysis.agreement.bootstrap import Resampling
from analysis.agreement.comparison import compare_method
from analysis.agreement.consensus import majority
from analysis.agreement.kappa import kappa_of
from analysis.agreement.ratings import align
from analysis.methods.registry import METHODS
from analysis.version import __version__
from webapp.agreement.models import Result
from webapp.agreement.panel import gather
from webapp.jobs.services import enqueue
from webapp.results.models import Run
from webapp.scoring.models import Assignment, Round
from webapp.web.errors import Conflict

AGREEMENT_JOB = "agreement.compute"
_FEWEST_SUBJECTS = 8


def _fingerprint(scored: Round) -> str:
    """Revisions only rise, so their sum changes with every save."""
    labels = Assignment.objects.filter(scorer__round=scored).aggregate(Count("id"), Sum("revision"))
    runs = Run.objects.filter(recording__in=scored.epochs.values("recording"), current=True)
    state = [__version__, labels, sorted(runs.values_list("id", flat=True))]
    return hashlib.sha256(json.dumps(state, default=str).encode()).hexdigest()


def agreement_of(scored: Round) -> dict[str, Any] | None:
    """None while it is being computed; asking starts the computation."""
    fingerprint = _fingerprint(scored)
    with transaction.atomic():
        result, created = Result.objects.get_or_create(round=scored, fingerprint=fingerprint)
        if created:
            scored.results.filter(created_at__lt=result.created_at).delete()
            enqueue(AGREEMENT_JOB, result.id)
    if result.error:
        raise Conflict(result.error)
    return json.loads(result.data) if result.data else None


def compute(scored: Round) -> dict[str, Any]:
    panel, scheme = gather(scored), scored.label_scheme
    experts = align(list(panel.experts.values()), unit_edges_ms=panel.edges_ms, labels=scheme.names)
    experts = experts.where(experts.rated_by > 0)
    if len(np.unique(panel.subject_of_epoch[experts.units])) >= _FEWEST_SUBJECTS:
        resampling = Resampling("subjects", panel.subject_of_epoch)
    else:
        resampling = Resampling("epochs", np.arange(len(panel.subject_of_epoch)))
    consensus = majority(experts)
    methods = {
        name: compare_method(
            experts,
            consensus,
            track,
            mapping=scheme.mapping_onto(METHODS[name].labels),
            raters=len(panel.experts),
            resampling=resampling,
        )
        for name, track in panel.methods.items()
    }
    return {
        "raters": list(panel.experts),
        "experts": asdict(kappa_of(experts, resampling=resampling)),
        "methods": {name: asdict(comparison) for name, comparison in methods.items()},
    }
