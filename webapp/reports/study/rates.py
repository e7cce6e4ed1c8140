"""Event rates for each subject: events over all their usable hours, so a long recording weighs more."""

from typing import Any

from django.db.models import Count, Expression, FloatField, Q, QuerySet, Sum, Value
from django.db.models.functions import NullIf

from analysis.events.event import KINDS
from webapp.accounts.models import User
from webapp.recordings.access import BLINDS
from webapp.recordings.models import Recording
from webapp.reports.event_channels import could_show
from webapp.results.models import COUNT_COLUMNS
from webapp.studies.access import subjects_for
from webapp.studies.listing import SubjectQuery, sort_field


def _rate(kind: str) -> Expression:
    usable_s = Sum("recordings__summary__usable_s", filter=could_show(kind, "recordings") or None)
    hours = NullIf(usable_s, Value(0.0), output_field=FloatField()) / 3600.0
    return Sum(f"recordings__summary__{COUNT_COLUMNS[kind]}") / hours


def subject_rates(user: User) -> QuerySet[Any]:
    """Subjects with `analysed`, `usable_s` and each kind's rate under its column's name.

    Recordings that the person is still scoring are left out.
    """
    own = Q(recordings__status=Recording.Status.READY, recordings__deleted_at=None)
    for blind in BLINDS:
        own &= Q(recordings__id__in=Recording.objects.exclude(id__in=blind(user)).values("id"))
    totals = (
        subjects_for(user)
        .filter(own)
        .annotate(analysed=Count("recordings"), usable_s=Sum("recordings__summary__usable_s"))
    )
    return totals.annotate(**{column: _rate(kind) for kind, column in COUNT_COLUMNS.items()})


def rates_of(subject: Any) -> dict[str, float | None]:
    return {kind: getattr(subject, COUNT_COLUMNS[kind]) for kind in KINDS}


class RateQuery(SubjectQuery):
    orders = {"code": ["code"], "site": ["site__name", "code"], "usable": ["usable_s"]} | {
        kind: [column] for kind, column in COUNT_COLUMNS.items()
    }

    sort = sort_field(orders, default="code")
