"""What each release stored must open whole in every later one."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.server import Server
from tests.support.snapshot import everything

RELEASES = ["data-0.1"]
_TRANSIENT = {"django_migrations", "django_content_type", "auth_permission", "files_leftover", "agreement_result"}


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("way", ["folder", "backup"])
def test_it_opens_whole(tmp_path, release, way):
    subprocess.run(
        ["tar", "-xf", Path(__file__).parents[1] / "fixtures" / f"{release}.tar.xz"], cwd=tmp_path, check=True
    )
    expected = json.loads((tmp_path / "expected.json").read_text())
    server = Server(tmp_path, environment={"DATABASE_URL": ""} if way == "folder" else {})
    if way == "backup":
        shutil.rmtree(server.data_dir)
        server.run("restore", tmp_path / "backup.zip")
    with server:
        rows = {table: count for table, count in expected["rows"].items() if table not in _TRANSIENT}
        assert {table: server.sql(f"SELECT count(*) FROM {table}")[0][0] for table in rows} == rows
        admin, *scorers = (server.add_user(email) for email in ("admin@example.org", *expected["scorers"]))
        assert everything(admin, scorers) == expected["held"]
        (recording,), (scored,) = (admin.get(f"{name}/")["results"] for name in ("recordings", "rounds"))
        assert admin.get(f"recordings/{recording['id']}/report/")["event_counts"]["central-apnea"] == 1
        assert admin.send("GET", f"rounds/{scored['id']}/report.pdf")[1].startswith(b"%PDF")
        assert "match their checksums" in server.run("verify").stdout
