"""Writes and reads stored files through Django's storage API, the only thing that web and workers share."""

import hashlib
import io
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import transaction

from webapp.files.models import StoredFile


def _on_disk(name: str) -> Path | None:
    return Path(default_storage.path(name)) if isinstance(default_storage, FileSystemStorage) else None


def write(content: IO[bytes] | bytes, *, folder: str) -> StoredFile:
    """Stores the content durably. The caller saves the returned row in the transaction that refers to it."""
    stream = io.BytesIO(content) if isinstance(content, bytes) else content
    stream.seek(0)
    digest, size = hashlib.sha256(), 0
    while chunk := stream.read(1 << 20):
        digest.update(chunk)
        size += len(chunk)
    stream.seek(0)
    identifier = uuid.uuid4()
    name = default_storage.save(f"{folder}/{identifier}", File(stream))
    if path := _on_disk(name):
        with path.open("rb") as file:
            os.fsync(file.fileno())
    return StoredFile(id=identifier, name=name, size=size, sha256=digest.hexdigest())


def read(stored: StoredFile, *, start: int = 0, length: int = -1) -> bytes:
    with default_storage.open(stored.name) as file:
        file.seek(start)
        content: bytes = file.read(length)
    return content


@contextmanager
def local_path(stored: StoredFile) -> Iterator[Path]:
    """A path for readers that need one: the file itself, or a temporary copy from a remote storage."""
    if path := _on_disk(stored.name):
        yield path
        return
    with tempfile.NamedTemporaryFile() as copy, default_storage.open(stored.name) as file:
        shutil.copyfileobj(file, copy)
        copy.flush()
        yield Path(copy.name)


@contextmanager
def received_path(content: IO[bytes]) -> Iterator[Path]:
    """A path for a file of a request that is read and not kept. Nothing else lies in its folder."""
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder) / "file").open("wb") as copy:
            shutil.copyfileobj(content, copy)
        yield path


def discard(stored: StoredFile) -> None:
    """Deletes the row now, and the file once the transaction has committed."""
    name = stored.name
    stored.delete()
    transaction.on_commit(lambda: default_storage.delete(name), robust=True)
