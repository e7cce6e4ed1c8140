"""Starts Django for the commands that work on a portal's data."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.core.management import call_command
from django.db import DatabaseError, connection

from analysis.errors import InputError
from webapp.config import environment


def use_data_dir(data_dir: Path | None) -> Path:
    """Child processes inherit the choice, and that only the owner may read what they write."""
    os.umask(0o077)
    if data_dir:
        os.environ["EUPNEA_DATA_DIR"] = str(data_dir.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.config.settings"
    return environment.data_dir()


@contextmanager
def database_faults_explained() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        cause = str(error).partition("\n")[0]
        raise InputError(
            f"The database cannot be used ({cause}). Check DATABASE_URL and the data folder. "
            "If it is damaged, restore a backup into a new one."
        ) from error


@database_faults_explained()
def start_django() -> None:
    """Brings the database up to date, one process at a time."""
    django.setup()
    with (environment.data_dir() / "migrate.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        call_command("migrate", verbosity=0, skip_checks=True)


@database_faults_explained()
def open_portal(data_dir: Path | None) -> None:
    """For a command that must not migrate, nor take a mistyped folder for an empty portal."""
    folder = use_data_dir(data_dir)
    if not os.environ.get("DATABASE_URL") and not (folder / "eupnea.sqlite3").exists():
        raise InputError(f"There is no portal in {folder}. Name its folder with --data-dir.")
    django.setup()
    connection.ensure_connection()
