"""Writes and reads stored files through Django's storage API, the only thing that web and workers share."""

import hashlib
import io
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import IO

from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import transaction
from django.utils import timezone

from analysis.errors import InputError
from webapp.files.leftovers import sweep
from webapp.files.models import FORMAT_VERSION, Leftover, StoredFile

_LONGEST_UNSAVED = timedelta(hours=6)


def _on_disk(name: str) -> Path | None:
    return Path(default_storage.path(name)) if isinstance(default_storage, FileSystemStorage) else None


def put(name: str, content: "File[bytes]") -> None:
    """A file that cannot be written whole is removed at once: the disk may be full."""
    if (path := _on_disk(name)) is None:
        default_storage.save(name, content)
        return
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    try:
        with path.open("wb") as file:
            file.writelines(content.chunks(1 << 20))
            file.flush()
            os.fsync(file.fileno())
    except OSError:
        path.unlink(missing_ok=True)
        raise
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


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
    name = f"{folder}/{identifier}"
    Leftover.objects.create(name=name, due_at=timezone.now() + _LONGEST_UNSAVED)
    put(name, File(stream))
    return StoredFile(id=identifier, name=name, size=size, sha256=digest.hexdigest())


def read(stored: StoredFile, *, start: int = 0, length: int = -1) -> bytes:
    if stored.format_version > FORMAT_VERSION:
        raise InputError("The file was stored by a later version of Eupnea. Upgrade to read it.")
    if length == 0 or start >= stored.size:
        return b""
    if (bucket := getattr(default_storage, "bucket", None)) is not None:
        # Opening a file on S3 would fetch the whole of it.
        last = stored.size if length < 0 else start + length
        return bytes(bucket.Object(stored.name).get(Range=f"bytes={start}-{last - 1}")["Body"].read())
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
    Leftover.objects.create(name=stored.name, due_at=timezone.now())
    stored.delete()
    transaction.on_commit(sweep, robust=True)
