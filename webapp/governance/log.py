"""Reads the audit log."""

from collections.abc import Iterator
from typing import get_args

from django.db.models import QuerySet
from rest_framework import serializers

from webapp.audit.models import Entry
from webapp.audit.services import Action
from webapp.studies.models import Study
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


def csv_lines(entries: QuerySet[Entry]) -> Iterator[str]:
    yield csv_line(COLUMNS)
    yield from map(csv_line, entries.values_list(*COLUMNS).iterator())
