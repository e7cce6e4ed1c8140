"""Tells a fault of the disk, the database or the storage from a fault of the work itself."""

import errno

from botocore.exceptions import ConnectionError as StorageUnreachable
from botocore.exceptions import HTTPClientError
from django.db import InterfaceError, OperationalError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def is_out_of_room(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in _NO_ROOM


def is_outage(error: BaseException) -> bool:
    return is_out_of_room(error) or isinstance(
        error, OperationalError | InterfaceError | StorageUnreachable | HTTPClientError
    )
