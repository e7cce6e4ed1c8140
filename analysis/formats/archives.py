"""Unpacks zip, tar and gzip files, within the limits and never outside the scratch folder."""

import gzip
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO

from analysis.errors import InputError
from analysis.formats import limits
from analysis.formats.damage import reading

_GZIP = b"\x1f\x8b\x08"


def is_archive(path: Path, head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06", _GZIP)) or head[257:262] == b"ustar"


def _members(path: Path) -> Iterator[tuple[str, IO[bytes] | gzip.GzipFile]]:
    with path.open("rb") as file:
        head = file.read(4)
    if head.startswith(_GZIP):
        with gzip.open(path) as stream:
            yield path.name.removesuffix(".gz") or "file", stream
    elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with zipfile.ZipFile(path) as archive:
            limits.check_expanded_size(sum(member.file_size for member in archive.infolist()))
            for member in archive.infolist():
                if member.flag_bits & 1:
                    raise InputError("The zip archive has a password. Unpack it, and upload its files.")
                if not member.is_dir():
                    with archive.open(member) as content:
                        yield member.filename, content
    else:
        with tarfile.open(path, "r:") as bundle:
            for entry in bundle:
                limits.check_expanded_size(entry.size)
                if entry.isreg() and (inside := bundle.extractfile(entry)):  # Links are never followed.
                    yield entry.name, inside


def _unpack_once(path: Path, folder: Path, spent: int) -> tuple[list[Path], int]:
    paths = []
    for count, (name, content) in enumerate(_members(path), 1):
        if count > limits.MAX_ARCHIVE_MEMBERS:
            raise limits.OverLimit(f"The archive holds over {limits.MAX_ARCHIVE_MEMBERS} files. Pack one recording.")
        inner = PurePosixPath(name.replace("\\", "/"))
        if inner.is_absolute() or ".." in inner.parts:
            raise InputError(f"The archive names {name[:80]!r}, which lies outside it. Pack the files again.")
        if inner.name.startswith("._") or "__MACOSX" in inner.parts or inner.name in (".DS_Store", "Thumbs.db"):
            continue
        if (target := folder / inner).exists():
            raise InputError(f"Two of the files are called {name[:80]!r}. Rename one.")
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("wb") as file:
            while chunk := content.read(1 << 20):
                limits.check_expanded_size(spent := spent + len(chunk))
                file.write(chunk)
        paths.append(target)
    return paths, spent


def _is_wrapper(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(512)
    return head.startswith(_GZIP) or head[257:262] == b"ustar"


def unpack(path: Path, folder: Path) -> list[Path]:
    """The files, with one more layer of gzip or tar taken off, as in a .tar.gz or a zip of .csv.gz files."""
    with reading("archive"):
        outer, spent = _unpack_once(path, folder, 0)
        paths = []
        for member in outer:
            if _is_wrapper(member):
                (holder := member.with_name(f"{member.name}.packed")).mkdir()
                inner, spent = _unpack_once(member.rename(holder / member.name), member.parent, spent)
                paths += inner
            else:
                paths.append(member)
    if not paths:
        raise InputError("The archive is empty. Pack the recording's files again.")
    return sorted(paths)
