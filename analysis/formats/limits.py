"""How much a file may ask of us. Each limit can be set in the environment."""

import os

from analysis.errors import InputError

MAX_ARCHIVE_MEMBERS = 4096


def _setting(name: str, default: int) -> int:
    value = os.environ.get(f"EUPNEA_{name}") or str(default)
    if not value.isdecimal():
        raise InputError(f"EUPNEA_{name} must be a whole number, not {value!r}.")
    return int(value)


class OverLimit(InputError):
    """The file may be sound, but it is more than this installation takes."""


def max_file_bytes() -> int:
    return _setting("MAX_UPLOAD_BYTES", 4 * 1024**3)


def max_expanded_bytes() -> int:
    return _setting("MAX_EXPANDED_BYTES", 8 * 1024**3)


def check_file_size(size: int) -> None:
    if size > (limit := max_file_bytes()):
        raise OverLimit(f"The file is larger than the limit of {limit:,} bytes. Split it, or export fewer channels.")


def check_expanded_size(size: int) -> None:
    if size > (limit := max_expanded_bytes()):
        raise OverLimit(f"The file expands to more than the limit of {limit:,} bytes. Export a shorter part of it.")


def check_duration(duration_s: float) -> None:
    if not duration_s <= (days := _setting("MAX_DAYS", 14)) * 86400:
        raise OverLimit(f"The recording is longer than {days} days. Check its rate and its times, or split it.")


def check_channel_count(count: int) -> None:
    if count > (limit := _setting("MAX_CHANNELS", 1024)):
        raise OverLimit(f"The file has {count:,} channels, and the limit is {limit:,}. Export only those needed.")
