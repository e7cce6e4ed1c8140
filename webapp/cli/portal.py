"""Starts Django for the commands that work on a portal's data."""

import fcntl
import os
from pathlib import Path

import django
from django.core.management import call_command
from django.db import OperationalError, connection

from analysis.errors import InputError
from webapp.config import environment


def use_data_dir(data_dir: Path | None) -> Path:
    """Child processes inherit the choice."""
    if data_dir:
        os.environ["EUPNEA_DATA_DIR"] = str(data_dir.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.config.settings"
    return environment.data_dir()


def start_django() -> None:
    """Brings the database up to date, one process at a time."""
    django.setup()
    with (environment.data_dir() / "migrate.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            call_command("migrate", verbosity=0, skip_checks=True)
        except OperationalError as error:
            raise InputError(
                f"The database cannot be used ({error}). Check DATABASE_URL and the data folder."
            ) from error


def open_portal(data_dir: Path | None) -> None:
    """For a command that must not migrate, nor take a mistyped folder for an empty portal."""
    folder = use_data_dir(data_dir)
    if not os.environ.get("DATABASE_URL") and not (folder / "eupnea.sqlite3").exists():
        raise InputError(f"There is no portal in {folder}. Name its folder with --data-dir.")
    django.setup()
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise InputError(f"The database cannot be reached ({error}). Check DATABASE_URL.") from error
