"""API lists of what belongs to a study."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.accounts.authentication import caller
from webapp.accounts.models import User
from webapp.studies.listing import ListQuery
from webapp.studies.serializers import StudyFilter


class StudyScopedList(ListAPIView[Any]):
    """Lists what the caller may see, narrowed to one study by `?study=`."""

    study_field = "study"

    def visible(self, user: User) -> QuerySet[Any]:
        raise TypeError(f"{type(self).__name__} must say which objects a person may see.")

    def get_queryset(self) -> QuerySet[Any]:
        rows = self.visible(caller(self.request))
        study = StudyFilter.checked(self.request.query_params).get("study")
        return rows.filter(**{self.study_field: study}) if study else rows

    @extend_schema(parameters=[StudyFilter])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.list(request)


class SearchableList(StudyScopedList):
    """A subclass's `get` names the same query in its schema."""

    query: type[ListQuery]

    def get_queryset(self) -> QuerySet[Any]:
        return self.query.narrowed(self.visible(caller(self.request)), self.query.checked(self.request.query_params))
