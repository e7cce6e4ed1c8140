"""Reads the audit log."""

from collections.abc import Iterable, Iterator
from typing import get_args
from uuid import UUID

from django.db.models import QuerySet
from rest_framework import serializers

from webapp.audit.models import Entry
from webapp.audit.services import Action
from webapp.recordings.models import Recording
from webapp.scoring.models import Round
from webapp.studies.models import Study, Subject
from webapp.web.csv_files import csv_line
from webapp.web.inputs import Shape

ACTIONS = get_args(Action)
COLUMNS = ["at", "actor", "action", "target_kind", "target_id", "detail"]
_LOOKUPS = {
    "actor": "actor__icontains",
    "action": "action",
    "target": "target_id",
    "since": "at__date__gte",
    "until": "at__date__lte",
}


class LogQuery(Shape):
    actor = serializers.CharField(required=False, max_length=254, help_text="Part of an email address.")
    action = serializers.ChoiceField(ACTIONS, required=False)
    target = serializers.UUIDField(required=False)
    since = serializers.DateField(required=False)
    until = serializers.DateField(required=False)


def entries_of(study: Study, query: object) -> QuerySet[Entry]:
    """The newest first."""
    chosen = {_LOOKUPS[name]: value for name, value in LogQuery.checked(query).items()}
    return Entry.objects.filter(study_id=study.id, **chosen).order_by("-at", "-id")


def names_for(entries: Iterable[Entry]) -> dict[UUID, str]:
    """Of the subjects, recordings and rounds that still exist. They are looked up, since the log may not hold them."""
    ids = {entry.target_id for entry in entries}
    return {
        **dict(Subject.objects.filter(id__in=ids).values_list("id", "code")),
        **dict(Round.objects.filter(id__in=ids).values_list("id", "name")),
        **{one.id: one.title for one in Recording.objects.filter(id__in=ids).select_related("subject")},
    }


def csv_lines(entries: QuerySet[Entry]) -> Iterator[str]:
    yield csv_line(COLUMNS)
    yield from map(csv_line, entries.values_list(*COLUMNS).iterator())
