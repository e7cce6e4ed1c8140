"""An installed package serves the portal from outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.support.server import Server

ROOT = Path(__file__).parents[2]


def wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def repository(folder):
    """The working tree, committed to a repository of its own."""
    shutil.copytree(
        ROOT,
        folder / "source",
        ignore=shutil.ignore_patterns(".git", ".venv", "node_modules", "data", ".*_cache", "__pycache__"),
    )
    git = ["git", "-C", folder / "source", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]):
        subprocess.run([*git, *step], check=True)
    return f"git+file://{folder}/source"


@pytest.mark.parametrize("source", [wheel, repository])
def test_an_installed_package_serves_pages_and_static_files(tmp_path, source):
    environment = tmp_path / "environment"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
    # The dependencies are borrowed. Python ignores the .pth files in that folder, so the checkout is not.
    (next(environment.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    install = ["install", "--quiet", "--no-deps", "--no-build-isolation", "--ignore-installed", source(tmp_path)]
    subprocess.run([environment / "bin/python", "-m", "pip", *install], check=True, cwd=tmp_path)
    where = subprocess.check_output(
        [environment / "bin/python", "-c", "import webapp; print(webapp.__file__)"], cwd=tmp_path, text=True
    )
    assert where.startswith(str(environment))

    with Server(tmp_path, command=[environment / "bin/eupnea"], environment={"PATH": "/usr/bin:/bin"}) as server:
        assert b"Sign in" in server.fetch("/")[1]
        for path in ("css/base.css", "js/viewer/viewer.js", "plotly/plotly.min.js"):
            assert server.fetch(f"/static/{path}")[0] == 200
    assert list(environment.glob("lib/*/site-packages/webapp/documents/*.typ"))
