"""Runs docker-compose.yml's own commands, without containers, on real PostgreSQL and Redis and a local S3 server."""

import re
import secrets
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import boto3
import pytest
import yaml
from moto.server import ThreadedMotoServer

from tests.support import services
from tests.support.scoring import ScoringStudy
from tests.support.server import PATIENCE_S, Server, clean_environment, wait_for
from tests.support.snapshot import everything, scored_study

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
SECRETS = {name: secrets.token_hex(32) for name in ("POSTGRES_PASSWORD", "REDIS_PASSWORD", "EUPNEA_SECRET_KEY")}
VALUES = SECRETS | {"EUPNEA_HOST": "eupnea.example.org"}


def environment_of(service):
    given = SERVICES[service]["environment"]
    return {
        name: re.sub(r"\$\{(\w+):\?[^}]*\}", lambda match: VALUES[match[1]], value) for name, value in given.items()
    }


def test_every_lasting_service_is_checked_only_the_proxy_is_exposed_and_root_is_not_used():
    assert {name for name, service in SERVICES.items() if "healthcheck" not in service} == {"migrate"}
    assert {name for name, service in SERVICES.items() if "ports" in service} == {"proxy"}
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["10001"]


def test_a_service_that_is_built_names_no_image_to_pull_or_to_share():
    assert [name for name, service in SERVICES.items() if {"build", "image"} <= service.keys()] == []


@pytest.mark.skipif(not shutil.which("docker-compose"), reason="Needs docker-compose, though no Docker engine.")
def test_the_file_is_valid_and_refuses_to_go_without_any_secret(tmp_path):
    shutil.copy(ROOT / "docker-compose.yml", tmp_path)

    def validated(values):
        (tmp_path / ".env").write_text("".join(f"{name}={value}\n" for name, value in values.items()))
        return subprocess.run(["docker-compose", "config", "-q"], cwd=tmp_path, capture_output=True, text=True)

    assert (validated(VALUES).returncode, validated(VALUES).stderr) == (0, "")
    for name in SECRETS:
        assert "set it in .env" in validated(VALUES | {name: ""}).stderr


def test_djangos_deployment_check_is_clean(tmp_path):
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    environment = clean_environment(**environment_of("web"), EUPNEA_DATA_DIR=str(tmp_path))
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


class BehindProxy(Server):
    def fetch(self, path, *, headers=None, **options):
        forwarded = {"Host": VALUES["EUPNEA_HOST"], "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
        return super().fetch(path, headers=forwarded | (headers or {}), **options)


@pytest.fixture
def bucket():
    s3 = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    s3.start()
    url = f"http://127.0.0.1:{s3.get_host_and_port()[1]}"
    client = boto3.client("s3", "us-east-1", endpoint_url=url, aws_access_key_id="test", aws_secret_access_key="test")
    client.create_bucket(Bucket="eupnea")
    values = {
        "BUCKET": "eupnea",
        "ENDPOINT_URL": url,
        "REGION_NAME": "us-east-1",
        "ACCESS_KEY": "test",
        "SECRET_KEY": "test",
    }
    yield {f"EUPNEA_S3_{name}": value for name, value in values.items()}
    s3.stop()


@services.needed
def test_the_services_work_together_with_no_disk_in_common(tmp_path, bucket):
    port = services.free_port()
    local = {
        "DATABASE_URL": services.new_database(),
        "REDIS_URL": f"{services.REDIS}/1",
        "EUPNEA_PORT": str(port),
        **bucket,
    }

    def start(service, words, **options):
        environment = clean_environment(**environment_of(service) | local, EUPNEA_DATA_DIR=str(tmp_path / service))
        # The one change to a command: a test listens on loopback alone.
        command = [
            Path(sys.executable).with_name(words[0]),
            *(word.replace("0.0.0.0", "127.0.0.1") for word in words[1:]),
        ]
        return subprocess.Popen(command, env=environment, cwd=tmp_path, **options)

    def is_healthy(service):
        return start(service, SERVICES[service]["healthcheck"]["test"][1:], stderr=subprocess.DEVNULL).wait() == 0

    lasting = ("web", "worker", "short-worker", "scheduler")
    assert not any(map(is_healthy, lasting))
    assert start("migrate", SERVICES["migrate"]["command"]).wait() == 0
    with ExitStack() as stack:
        for service in lasting:
            process = start(service, SERVICES[service]["command"])
            stack.callback(process.wait, PATIENCE_S)
            stack.callback(process.terminate)
        for service in lasting:
            wait_for(lambda service=service: is_healthy(service), service)
        portal = BehindProxy(tmp_path, environment=environment_of("web") | local)
        portal.url = f"http://127.0.0.1:{port}"
        assert portal.fetch("/healthz")[0] == 200
        study = ScoringStudy(portal.add_user("admin@example.org", "--admin"))
        round_id = scored_study(study)
        assert everything(study.admin, study.scorers)[f"rounds/{round_id} kappa"] == pytest.approx(13 / 18)
        assert study.admin.send("GET", f"recordings/{study.recording}/report.pdf")[1].startswith(b"%PDF")
        assert "match their checksums" in portal.run("verify").stdout
        portal.run("backup", tmp_path / "backup.zip")
        assert not list(tmp_path.glob("*/files/*/*"))
    on_disk = Server(tmp_path / "web", environment={"DATABASE_URL": ""})
    assert "match their checksums" in on_disk.run("restore", tmp_path / "backup.zip").stdout
