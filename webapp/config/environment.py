"""Reads the settings that come from the environment. Nothing here needs Django."""

import hashlib
import logging
import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import urlsplit


def text(name: str, default: str = "") -> str:
    return os.environ.get(f"EUPNEA_{name}", default)


def whole_number(name: str, default: int, *, least: int = 1) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise SystemExit(f"EUPNEA_{name} must be a whole number from {least}, not {value!r}.")
    return int(value)


def address(variable: str, *schemes: str) -> str:
    """Empty if it is not set. A refusal does not quote it, since it may hold a password."""
    value = os.environ.get(variable, "")
    if value and not value.startswith(tuple(f"{scheme}://" for scheme in schemes)):
        raise SystemExit(f"{variable} must begin with {schemes[0]}://.")
    try:
        _ = urlsplit(value).port
    except ValueError:
        raise SystemExit(f"{variable} has a bad host or port. Percent-encode any / ? # in a password.") from None
    return value


def public_url() -> str:
    url = address("EUPNEA_PUBLIC_URL", "https", "http").rstrip("/")
    if url and (urlsplit(url).path or not urlsplit(url).hostname):
        raise SystemExit("EUPNEA_PUBLIC_URL must be a host with no path, such as https://eupnea.example.org.")
    return url


def log_level() -> str:
    if (level := text("LOG_LEVEL", "WARNING").upper()) not in logging.getLevelNamesMapping():
        raise SystemExit(f"EUPNEA_LOG_LEVEL must be INFO, WARNING or ERROR, not {level!r}.")
    return level


def data_dir() -> Path:
    """The folder of the database, the files and the secret key; made if it is missing."""
    path = Path(text("DATA_DIR") or Path.home() / ".local" / "share" / "eupnea").resolve()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def secret_key() -> str:
    """`EUPNEA_SECRET_KEY`, or a key that is generated once into the data folder."""
    if key := text("SECRET_KEY"):
        return key
    path = data_dir() / "secret-key"
    if not path.exists():
        # Linking is atomic, so processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()


def broker_socket() -> Path:
    """Where the embedded broker listens. A socket's path may not exceed about 100 bytes."""
    path = data_dir() / "broker.sock"
    if len(bytes(path)) < 100 and str(path).isascii() and not set(str(path)) & set(" %#?"):
        return path
    return Path(tempfile.gettempdir()) / f"eupnea-{hashlib.sha256(bytes(path)).hexdigest()[:16]}.sock"


def heartbeat(part: str) -> Path:
    """A file that a worker or the scheduler keeps touching."""
    return data_dir() / f"{part}.alive"
