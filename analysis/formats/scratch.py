"""Temporary room on disk, for what is unpacked or converted on the way in."""

import shutil
import tempfile
import time
import weakref
from contextlib import suppress
from pathlib import Path

_PREFIX = "eupnea-scratch-"


class Scratch:
    """A private folder that goes when the last reference to this object does."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
        weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)


def sweep(*, older_than_s: float) -> None:
    """Removes the folders of processes that were killed."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if folder.stat().st_mtime < time.time() - older_than_s:
                shutil.rmtree(folder)
