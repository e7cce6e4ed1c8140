"""Checks what is stored against its checksums."""

import hashlib
import zlib
from collections.abc import Iterator

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection

from webapp.files.models import FORMAT_VERSION, StoredFile


def _file_fault(stored: StoredFile) -> str | None:
    if stored.format_version > FORMAT_VERSION:
        return "was stored by a later version"
    try:
        with default_storage.open(stored.name) as file:
            digest = hashlib.sha256()
            for chunk in file.chunks(1 << 20):
                digest.update(chunk)
    except FileNotFoundError:
        return "is missing" if StoredFile.objects.filter(id=stored.id).exists() else None
    return None if digest.hexdigest() == stored.sha256 else "does not match its checksum"


def _is_whole(packed: bytes) -> bool:
    """A packed track or series is its format's number, and then a zlib stream, which carries a checksum."""
    try:
        zlib.decompress(packed[1:])
    except zlib.error:
        return False
    return packed[0] == 1


def _track_faults() -> Iterator[str]:
    for model in apps.get_models():
        for column in (field.name for field in model._meta.concrete_fields if field.name.startswith("packed")):
            for identifier, packed in model._base_manager.values_list("pk", column).iterator(100):
                if packed is not None and not _is_whole(bytes(packed)):
                    yield f"{model._meta.verbose_name} {identifier} has a damaged track"


def faults() -> Iterator[str]:
    if connection.vendor == "sqlite":
        findings = connection.cursor().execute("PRAGMA quick_check").fetchall()
        yield from (f"the database: {finding}" for (finding,) in findings if finding != "ok")
    for stored in list(StoredFile.objects.all()):
        if fault := _file_fault(stored):
            yield f"{stored.name} {fault}"
    yield from _track_faults()
