"""How far each scorer has come, and how well they agree with themselves and with the references."""

from dataclasses import dataclass
from statistics import median

from django.db.models import Count, Q, QuerySet

from analysis.agreement.kappa import Kappa
from webapp.scoring.access import is_qualified
from webapp.scoring.models import Annotation, Epoch, Scorer
from webapp.scoring.references import paired_kappa


@dataclass(frozen=True)
class Quality:
    qualified: bool
    median_epoch_s: float | None
    flagged: int
    repeats: int
    against_self: Kappa
    references: int
    against_reference: Kappa


def with_progress(scorers: QuerySet[Scorer]) -> QuerySet[Scorer]:
    """Adds `assigned` and `finished`, in epochs."""
    kept = Q(assignments__epoch__recording__deleted_at=None)
    return scorers.annotate(
        assigned=Count("assignments", filter=kept & Q(assignments__withdrawn=False)),
        finished=Count("assignments", filter=kept & Q(assignments__done=True)),
    )


def quality_of(scorer: Scorer) -> Quality:
    finished = scorer.assignments.filter(done=True, epoch__recording__deleted_at=None).order_by()
    hidden = list(finished.exclude(epoch__kind=Epoch.Kind.SAMPLE).select_related("epoch"))
    originals = dict(
        finished.filter(epoch__in=scorer.round.epochs.values("repeat_of")).values_list("epoch", "segments")
    )
    repeats = [
        (originals[one.epoch.repeat_of_id], one.segments) for one in hidden if one.epoch.repeat_of_id in originals
    ]
    references = [(one.epoch.reference, one.segments) for one in hidden if one.epoch.kind == Epoch.Kind.REFERENCE]
    times_ms = list(finished.filter(active_ms__gt=0).values_list("active_ms", flat=True))
    scheme, epoch_ms = scorer.round.label_scheme, scorer.round.epoch_ms
    return Quality(
        qualified=is_qualified(scorer),
        median_epoch_s=median(times_ms) / 1000 if times_ms else None,
        flagged=scorer.assignments.filter(flagged=True).count(),
        repeats=len(repeats),
        against_self=paired_kappa(repeats, scheme=scheme, epoch_ms=epoch_ms, first_is_reference=False),
        references=len(references),
        against_reference=paired_kappa(references, scheme=scheme, epoch_ms=epoch_ms, first_is_reference=True),
    )


def epochs_saved_unblinded(scorer: Scorer) -> int:
    if scorer.unblinded_at is None:
        return 0
    later = Annotation.objects.filter(sheet__scorer=scorer, created_at__gt=scorer.unblinded_at)
    return later.order_by().values("sheet").distinct().count()
