"""Turns whatever a library raises for a damaged file into our own error."""

import errno
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from analysis.errors import InputError

_OUR_FAULT = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EMFILE)


@contextmanager
def reading(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _OUR_FAULT:
            raise
        cause = f"{type(error).__name__}: {error}"[:200]
        raise InputError(f"The {kind} is damaged or cut short ({cause}). Copy or export it again.") from error
