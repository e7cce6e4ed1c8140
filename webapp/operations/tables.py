"""The database's rows as lines of JSON, the same for SQLite and PostgreSQL."""

import base64
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.apps.registry import Apps
from django.db import connection, models

_NOT_KEPT = {"auth", "contenttypes", "sessions", "files.hold"}
"""Django makes the first two again. People sign in anew after a restore."""
_BATCH = 200

Table = type[models.Model]


def kept_tables(apps: Apps) -> list[Table]:
    found = apps.get_models(include_auto_created=True)
    return [model for model in found if not {model._meta.app_label, model._meta.label_lower} & _NOT_KEPT]


@contextmanager
def snapshot() -> Iterator[None]:
    """One moment's view of the database, which holds up no writer. `atomic` would take SQLite's write lock."""
    begin = "BEGIN DEFERRED" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
    connection.cursor().execute(begin)
    try:
        yield
    finally:
        connection.cursor().execute("ROLLBACK")


def _plain(value: object) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def lines_of(table: Table) -> Iterator[bytes]:
    """The columns' names, then a line for each row."""
    names = [field.attname for field in table._meta.concrete_fields]
    rows, batch = table._base_manager.order_by("pk").values_list("pk", *names), list[Any]()
    yield json.dumps(names).encode() + b"\n"
    while batch := list((rows.filter(pk__gt=batch[-1][0]) if batch else rows)[:_BATCH]):
        yield b"".join(json.dumps(row[1:], default=_plain).encode() + b"\n" for row in batch)


def load(table: Table, lines: Iterable[bytes]) -> None:
    """`table` is a migration's copy of the model, so that its fields may be told to keep the stored times."""
    rows = map(json.loads, lines)
    by_name: dict[str, Any] = {field.attname: field for field in table._meta.concrete_fields}
    fields = [by_name[name] for name in next(rows)]
    for field in fields:
        field.auto_now = field.auto_now_add = False
    while batch := list(islice(rows, _BATCH)):
        table._base_manager.bulk_create(
            table(**{field.attname: field.to_python(value) for field, value in zip(fields, row, strict=True)})
            for row in batch
        )
