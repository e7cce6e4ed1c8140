import zipfile

import pytest

from tests.support.scoring import ScoringStudy
from tests.support.server import Account, Server
from tests.support.snapshot import everything, scored_study


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """Always on SQLite, so that with PostgreSQL at hand the restore moves from one to the other."""
    with Server(tmp_path_factory.mktemp("source"), environment={"DATABASE_URL": ""}) as server:
        study = ScoringStudy(server.add_user("admin@example.org", "--admin"))
        scored_study(study)
        server.people = [study.admin, *study.scorers]
        server.held = everything(study.admin, study.scorers)
        server.backup = server.folder / "backup.zip"
        server.run("backup", server.backup)
    return server


def test_a_backup_of_a_running_server_restores_whole_and_takes_new_work(source, tmp_path):
    first, second = Server(tmp_path), Server(tmp_path / "again")
    second.folder.mkdir()
    assert "match their checksums" in first.run("restore", source.backup).stdout
    assert "not empty" in first.run("restore", source.backup, check=False).stderr
    first.run("backup", tmp_path / "second.zip")
    second.run("restore", tmp_path / "second.zip")
    with second:
        admin, *scorers = (Account(second, one.email, one.password, one.token) for one in source.people)
        assert len(source.held) > 15
        assert everything(admin, scorers) == source.held
        assert admin.new_subject()
    assert source.backup.stat().st_mode & 0o077 == 0


def test_only_its_owner_may_read_the_database(source):
    assert (source.data_dir / "eupnea.sqlite3").stat().st_mode & 0o077 == 0


def test_a_cut_backup_and_one_from_a_later_version_are_refused(source, tmp_path):
    (tmp_path / "cut.zip").write_bytes(source.backup.read_bytes()[:-5000])
    with zipfile.ZipFile(tmp_path / "later.zip", "w") as later:
        later.writestr("manifest.json", '{"format": 1, "version": "9.0", "migrations": [["studies", "9999_future"]]}')
    server = Server(tmp_path)
    for name, cause in (("cut.zip", "not a whole backup"), ("later.zip", "Upgrade to restore")):
        refused = server.run("restore", tmp_path / name, check=False)
        assert (refused.returncode, cause in refused.stderr) == (2, True)


def test_verify_names_a_damaged_file_a_missing_one_and_a_damaged_track(source):
    damaged, missing = (next((source.data_dir / "files" / folder).iterdir()) for folder in ("working", "originals"))
    damaged.write_bytes(damaged.read_bytes()[:-1] + b"?")
    missing.unlink()
    source.sql("UPDATE results_run SET packed_track = substr(packed_track, 1, 20) WHERE method = 'offline'")
    found = source.run("verify", check=False)
    assert found.returncode == 2
    for fault in (f"{damaged.name} does not match", f"{missing.name} is missing", "has a damaged track"):
        assert fault in found.stdout


@pytest.mark.parametrize("command", [["verify"], ["restore", "backup.zip"]])
def test_a_damaged_database_gets_status_2_and_one_message(tmp_path, command):
    server = Server(tmp_path, environment={"DATABASE_URL": ""})
    server.data_dir.mkdir()
    (server.data_dir / "eupnea.sqlite3").write_bytes(b"damaged" * 1000)
    with zipfile.ZipFile(tmp_path / "backup.zip", "w") as backup:
        backup.writestr("manifest.json", "{}")
    refused = server.run(*command, check=False)
    (message,) = refused.stderr.splitlines()
    assert (refused.returncode, "restore a backup" in message) == (2, True)
