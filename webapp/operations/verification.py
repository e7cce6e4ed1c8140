"""Checks what is stored against its checksums."""

import hashlib
import zlib
from collections.abc import Iterator

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection

from analysis.errors import InputError
from analysis.formats.annotations.packed import unpack
from webapp.files.models import FORMAT_VERSION, StoredFile

_TRACK_COLUMNS = ("packed_track", "packed_labels")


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


def _track_faults() -> Iterator[str]:
    """A packed track carries zlib's checksum."""
    for model in apps.get_models():
        for column in (field.name for field in model._meta.concrete_fields if field.name in _TRACK_COLUMNS):
            for identifier, packed in model._base_manager.values_list("pk", column).iterator(100):
                try:
                    unpack(packed)
                except (InputError, ValueError, zlib.error):
                    yield f"{model._meta.verbose_name} {identifier} has a damaged track"


def faults() -> Iterator[str]:
    if connection.vendor == "sqlite":
        findings = connection.cursor().execute("PRAGMA quick_check").fetchall()
        yield from (f"the database: {finding}" for (finding,) in findings if finding != "ok")
    for stored in list(StoredFile.objects.all()):
        if fault := _file_fault(stored):
            yield f"{stored.name} {fault}"
    yield from _track_faults()
