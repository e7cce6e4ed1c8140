"""A query that Django compiles only once.

Building and compiling a query with nested access rules takes ten times as long as running it, which counts on the
routes that every scorer calls for every epoch. Only the SQL is kept: each call still asks the database.
"""

import uuid
from collections.abc import Callable
from copy import copy
from functools import cached_property
from inspect import signature
from typing import Any, Generic, TypeVar

from django.db import connections, models

Row = TypeVar("Row", bound=models.Model)


class Prepared(Generic[Row]):
    def __init__(self, build: Callable[..., models.QuerySet[Row]]) -> None:
        """`build` takes ids, and must depend on nothing else that changes, such as the time."""
        self._build = build
        self._stand_ins = [uuid.uuid4() for _ in signature(build).parameters]

    @cached_property
    def _compiled(self) -> tuple[models.QuerySet[Row], Any, str, Any]:
        rows = self._build(*self._stand_ins)
        compiler = rows.query.get_compiler(rows.db)
        sql, parameters = compiler.as_sql()
        return rows, compiler, sql, parameters

    def first(self, *ids: uuid.UUID | str) -> Row | None:
        """An id that is text takes the place of its stand-in's `hex`."""
        template, compiler, sql, parameters = self._compiled
        connection, stored = connections[template.db], models.UUIDField().get_db_prep_value
        actual = dict(
            (old.hex, new) if isinstance(new, str) else (stored(old, connection), stored(new, connection))
            for old, new in zip(self._stand_ins, ids, strict=True)
        )
        bound = copy(compiler)
        bound.connection, bound.as_sql = connection, lambda: (sql, [actual.get(one, one) for one in parameters])
        rows: Any = template.all()
        rows.query.get_compiler = lambda *_, **__: bound
        return next(iter(rows), None)
