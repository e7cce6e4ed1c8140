"""Stores what was uploaded, without the header fields that identify a person."""

import shutil
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.db import transaction

from analysis.errors import InputError
from analysis.formats.privacy import LONGEST_HEADER, blanked, repack_blanked
from webapp.files import services as files
from webapp.files.models import StoredFile
from webapp.recordings.models import Recording


@contextmanager
def _without_identity(content: IO[bytes]) -> Iterator[IO[bytes]]:
    content.seek(0)
    if (clean := blanked(head := content.read(LONGEST_HEADER))) == head:
        content.seek(0)
        yield content
        return
    with tempfile.TemporaryFile() as copy:
        copy.write(clean)
        shutil.copyfileobj(content, copy)
        copy.seek(0)
        yield copy


def store(content: IO[bytes]) -> StoredFile:
    with _without_identity(content) as clean:
        return files.write(clean, folder="originals")


@contextmanager
def bundled(members: Sequence[tuple[str, int, IO[bytes]]]) -> Iterator[IO[bytes]]:
    """One tar archive of the files of one recording, each given as its name, size and content."""
    if len({name for name, _, _ in members}) < len(members):
        raise InputError("Two of the files have the same name. Rename one.")
    with tempfile.TemporaryFile() as bundle:
        with tarfile.open(fileobj=bundle, mode="w") as archive:
            for name, size, content in sorted(members, key=lambda member: member[0]):
                entry = tarfile.TarInfo(name)
                entry.size = size
                with _without_identity(content) as clean:
                    archive.addfile(entry, clean)
        yield bundle


def blank_inside_archive(recording: Recording, original: StoredFile, path: Path) -> None:
    """Replaces an archive that holds identifying headers. Unpacking is slow, so it is left to the import."""
    with tempfile.NamedTemporaryFile() as repacked:
        if not repack_blanked(path, Path(repacked.name)):
            return
        clean = files.write(repacked, folder="originals")
    name = recording.file_name if recording.file_name.lower().endswith(".zip") else f"{recording.file_name}.zip"[-255:]
    with transaction.atomic():
        clean.save()
        replaced = Recording.objects.filter(id=recording.id, original=original).update(original=clean, file_name=name)
        files.discard(original if replaced else clean)
    recording.refresh_from_db()
