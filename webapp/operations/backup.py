"""The database and the files in one zip file, and back.

Format 1 holds `manifest.json` (the format, the version and the migrations applied), `tables/APP.MODEL.jsonl` and
`files/NAME`. A later version restores it by building that very schema, loading it, and then migrating.
"""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from analysis.errors import InputError
from analysis.version import __version__
from webapp.files import leftovers
from webapp.files import services as files
from webapp.files.models import StoredFile
from webapp.operations import tables

FORMAT = 1


def _write_tables(archive: zipfile.ZipFile) -> list[tuple[str, str]]:
    """Returns each stored file's name and checksum, as of the same moment."""
    with tables.snapshot():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise InputError("The database belongs to an earlier version. Back it up with that version, or migrate it.")
        manifest = {"format": FORMAT, "version": __version__, "migrations": sorted(executor.loader.applied_migrations)}
        archive.writestr("manifest.json", json.dumps(manifest))
        for table in tables.kept_tables(executor.loader.project_state().apps):
            with archive.open(f"tables/{table._meta.label_lower}.jsonl", "w", force_zip64=True) as member:
                member.writelines(tables.lines_of(table))
        return list(StoredFile.objects.values_list("name", "sha256"))


def _copy_file(archive: zipfile.ZipFile, name: str, sha256: str) -> str | None:
    """Returns what is wrong with it, if anything. A damaged file is still kept."""
    if not default_storage.exists(name):
        return f"{name} is missing"
    digest = hashlib.sha256()
    with (
        default_storage.open(name) as file,
        archive.open(zipfile.ZipInfo(f"files/{name}"), "w", force_zip64=True) as member,
    ):
        for chunk in file.chunks(1 << 20):
            digest.update(chunk)
            member.write(chunk)
    return None if digest.hexdigest() == sha256 else f"{name} does not match its checksum"


def back_up(path: Path) -> tuple[int, list[str]]:
    """Returns the number of files, and the faults among them. Only its owner may read the backup."""
    if path.exists():
        raise InputError(f"{path} exists already. Choose another name.")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder, leftovers.holding():
        with open(os.open(draft := Path(folder) / "draft", os.O_WRONLY | os.O_CREAT, 0o600), "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                outcomes = [_copy_file(archive, *stored) for stored in _write_tables(archive)]
            file.flush()
            os.fsync(file.fileno())
        draft.rename(path)
    return len(outcomes), [fault for fault in outcomes if fault]


def _build_schema(manifest: dict[str, Any]) -> list[tables.Table]:
    executor, wanted = MigrationExecutor(connection), [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not set(wanted) <= set(executor.loader.graph.nodes):
        raise InputError(f"The backup is from Eupnea {manifest['version']}, a later version. Upgrade to restore it.")
    refusal = InputError("The database is not empty. Restore into a new data folder, or a new database.")
    applied = list(MigrationRecorder(connection).applied_migrations())
    if not set(applied) <= set(wanted):
        raise refusal
    # Before migrating, which would change a portal of an earlier version.
    if any(table._base_manager.exists() for table in tables.kept_tables(executor.loader.project_state(applied).apps)):
        raise refusal
    plan = [
        step
        for step in executor.migration_plan(executor.loader.graph.leaf_nodes())
        if (step[0].app_label, step[0].name) in wanted
    ]
    executor.migrate(wanted, plan=plan)
    return tables.kept_tables(executor.loader.project_state(wanted).apps)


def _restore(archive: zipfile.ZipFile) -> None:
    found = _build_schema(json.loads(archive.read("manifest.json")))
    for member in archive.infolist():
        if member.filename.startswith("files/"):
            content = File(archive.open(member))
            content.size = member.file_size
            files.put(member.filename.removeprefix("files/"), content)
    with transaction.atomic():
        for table in found:
            with archive.open(f"tables/{table._meta.label_lower}.jsonl") as lines:
                tables.load(table, lines)
        for statement in connection.ops.sequence_reset_sql(no_style(), found):
            connection.cursor().execute(statement)
    call_command("migrate", verbosity=0, skip_checks=True)


def restore(path: Path) -> None:
    """The rows come last and all at once, so a restore that was cut short can be run again."""
    try:
        with zipfile.ZipFile(path) as archive:
            _restore(archive)
    except (zipfile.BadZipFile, zlib.error, KeyError) as error:
        raise InputError(f"{path.name} is not a whole backup ({error}). Use a file from `eupnea backup`.") from error
