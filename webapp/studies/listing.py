"""Searching, filtering and sorting, the same on a page and in the API."""

from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

from django.core.paginator import Paginator
from django.db.models import F, Model, Q, QuerySet
from django.http import HttpRequest
from rest_framework import serializers

from webapp.web.inputs import Shape

Row = TypeVar("Row", bound=Model)


def sort_field(orders: Mapping[str, list[str]], *, default: str) -> serializers.ChoiceField:
    choices = [f"{sign}{name}" for name in orders for sign in ("", "-")]
    return serializers.ChoiceField(choices, default=default, help_text="With a minus, from the last to the first.")


class ListQuery(Shape):
    orders: ClassVar[dict[str, list[str]]]
    """For each value of `sort`, the columns that it sorts by."""
    filters: ClassVar[dict[str, str]]
    """For each parameter, the column that must equal it."""

    study = serializers.UUIDField(required=False)
    site = serializers.UUIDField(required=False)
    search = serializers.CharField(required=False, allow_blank=True, max_length=100, help_text="Each word must occur.")

    @staticmethod
    def matching(word: str) -> Q:
        raise TypeError("A list must say where its search looks.")

    @classmethod
    def narrowed(cls, rows: QuerySet[Row], query: Mapping[str, Any]) -> QuerySet[Row]:
        rows = rows.filter(
            *map(cls.matching, query.get("search", "").split()),
            **{column: query[name] for name, column in cls.filters.items() if query.get(name)},
        )
        direction = F.desc if query["sort"].startswith("-") else F.asc
        columns = cls.orders[query["sort"].lstrip("-")]
        return rows.order_by(*(direction(F(column), nulls_last=True) for column in columns), "id")

    @classmethod
    def page_context(cls, rows: QuerySet[Row], request: HttpRequest, *, size: int) -> dict[str, Any]:
        """A page passes over the parameters that make no sense, where the API refuses them."""
        (given := cls(data=request.GET)).is_valid()
        query = cls.checked({name: value for name, value in request.GET.items() if value and name not in given.errors})
        return {
            "page": Paginator(cls.narrowed(rows, query), size).get_page(request.GET.get("page")),
            "query": query,
            "narrowed": len(query) > 1,
        }


class SubjectQuery(ListQuery):
    orders = {
        "code": ["code"],
        "site": ["site__name", "code"],
        "sex": ["sex", "code"],
        "weight": ["weight_kg"],
        "gestational_age": ["gestational_age_weeks"],
        "postmenstrual_age": ["postmenstrual_age_weeks"],
    }
    filters = {"study": "site__study", "site": "site"}

    sort = sort_field(orders, default="code")

    @staticmethod
    def matching(word: str) -> Q:
        return Q(code__icontains=word) | Q(site__name__icontains=word)
