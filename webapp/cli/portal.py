"""Starts Django for the commands that work on a portal's data."""

import fcntl
import os
from pathlib import Path

import django
from django.core.management import call_command
from django.db import OperationalError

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
