"""Reads the settings that come from the environment. Nothing here needs Django."""

import hashlib
import os
import secrets
import tempfile
from pathlib import Path


def text(name: str, default: str = "") -> str:
    return os.environ.get(f"EUPNEA_{name}", default)


def whole_number(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal():
        raise SystemExit(f"EUPNEA_{name} must be a whole number, not {value!r}.")
    return int(value)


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
