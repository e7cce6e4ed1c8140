"""Resumable uploads: takes their parts, and joins them into a recording's original."""

import hashlib
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import IO

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q
from django.http import Http404
from django.utils import timezone

from analysis.errors import InputError
from webapp.accounts.models import User
from webapp.files import services as files
from webapp.recordings import originals, services
from webapp.recordings.models import Recording, Upload, UploadPart
from webapp.studies.models import Subject
from webapp.web.errors import Conflict

KEPT_FOR = timedelta(days=7)
"""After the latest part."""
ALGORITHMS = ("sha256", "sha1", "md5")
_BYTES_AT_ONCE = 1 << 20


class ChecksumMismatch(InputError):
    """The bytes that came are not those that were sent."""


@dataclass(frozen=True)
class Checksum:
    algorithm: str
    digest: bytes


def begin(user: User, subject: Subject, *, file_name: str, length: int, sha256: str = "") -> Upload:
    services.check_size(length)
    if not length:
        raise InputError("The file is empty. Copy or export it again.")
    remove_expired()
    return Upload.objects.create(
        user=user,
        subject=subject,
        file_name=services.printable_name(file_name),
        length=length,
        sha256=sha256.lower(),
        expires_at=timezone.now() + KEPT_FOR,
    )


def _check_offset(upload: Upload, offset: int) -> None:
    if offset != upload.offset:
        raise Conflict(f"The upload has {upload.offset} bytes, not {offset}. Continue from there.")


def _receive(read: Callable[[int], bytes], part: IO[bytes], *, room: int, checksum: Checksum | None) -> None:
    digest = hashlib.new(checksum.algorithm if checksum else ALGORITHMS[0], usedforsecurity=False)
    while True:
        try:
            chunk = read(_BYTES_AT_ONCE)
        except OSError:  # The connection dropped. What has come is kept, unless a checksum was promised.
            break
        if not chunk:
            break
        if part.tell() + len(chunk) > room:
            raise InputError(f"The upload has room for {room} more bytes. Begin again with the file's true length.")
        digest.update(chunk)
        part.write(chunk)
    if checksum and digest.digest() != checksum.digest:
        raise ChecksumMismatch("The part does not match its checksum. Send it again.")


def append(upload: Upload, read: Callable[[int], bytes], *, offset: int, checksum: Checksum | None) -> Upload:
    """The last part queues the recording."""
    _check_offset(upload, offset)
    with tempfile.TemporaryFile() as part:
        _receive(read, part, room=upload.length - offset, checksum=checksum)
        if not part.tell():
            return upload
        stored = files.write(part, folder="parts")
    try:
        with transaction.atomic():
            if (held := Upload.objects.select_for_update().filter(id=upload.id).first()) is None:
                raise Http404
            _check_offset(held, offset)
            stored.save()
            UploadPart.objects.create(upload=held, offset=offset, file=stored)
            held.offset, held.expires_at = offset + stored.size, timezone.now() + KEPT_FOR
            if held.offset == held.length:
                held.recording = services.queue_recording(
                    held.user, held.subject, file_name=held.file_name, original=None
                )
            held.save()
    except (Conflict, Http404):
        default_storage.delete(stored.name)
        raise
    return held


def _drop_parts(upload: Upload) -> None:
    for part in upload.parts.select_related("file"):
        part.delete()
        files.discard(part.file)


@transaction.atomic
def abandon(upload: Upload) -> None:
    for held in Upload.objects.select_for_update().filter(id=upload.id):
        if held.recording_id and held.parts.exists():
            raise Conflict("The upload is complete, and is being imported.")
        _drop_parts(held)
        held.delete()


def remove_expired() -> None:
    """The parts of a finished upload stay until they have been joined."""
    for upload in Upload.objects.filter(Q(recording=None) | Q(parts=None), expires_at__lt=timezone.now()):
        abandon(upload)


def join_parts(recording: Recording) -> None:
    """Gives the recording its original, if that still lies in parts."""
    parts = list(UploadPart.objects.filter(upload__recording=recording).select_related("file", "upload"))
    if not parts:
        return
    upload, whole, intact = parts[0].upload, hashlib.sha256(), True
    with tempfile.TemporaryFile() as joined:
        for part in parts:
            own = hashlib.sha256()
            with default_storage.open(part.file.name) as content:
                while chunk := content.read(_BYTES_AT_ONCE):
                    own.update(chunk)
                    whole.update(chunk)
                    joined.write(chunk)
            intact &= own.hexdigest() == part.file.sha256
        if not intact or upload.sha256 not in ("", whole.hexdigest()):
            with transaction.atomic():
                _drop_parts(upload)
            raise ChecksumMismatch("The file that arrived does not match its checksum. Upload it again.")
        original = originals.store(joined)
    with transaction.atomic():
        original.save()
        if not Recording.objects.filter(id=recording.id, sha256="").update(original=original, sha256=original.sha256):
            files.discard(original)  # Another attempt came first.
        _drop_parts(upload)
    recording.refresh_from_db()
