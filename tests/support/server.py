"""A real `eupnea serve`, and its API."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from contextlib import closing
from functools import cached_property
from pathlib import Path

from tests.support import services

PATIENCE_S = 180
"""Far more than anything needs: no test depends on the machine's speed."""
EUPNEA = [sys.executable, "-m", "webapp.cli"]


def wait_for(check, what):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := check()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.1)
    return found


def clean_environment(**extra):
    unwanted = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL", "EUPNEA_DATA_DIR", "PYTHONPATH")
    return {name: value for name, value in os.environ.items() if name not in unwanted} | extra


class Server:
    def __init__(self, folder, *arguments, command=EUPNEA, environment=None):
        self.folder, self.arguments, self.command = Path(folder), arguments, command
        self.data_dir, self.log = self.folder / "data", self.folder / "serve.log"
        self.environment, self.port = clean_environment(**environment or {}), 0
        if services.POSTGRES and "DATABASE_URL" not in self.environment:
            self.environment["DATABASE_URL"] = services.new_database()

    def start(self):
        """After a stop, it comes back on the same port."""
        command = [*self.command, "serve", "--data-dir", self.data_dir, "--port", str(self.port), *self.arguments]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, stdout=log, stderr=log, env=self.environment, cwd=self.folder)
        wait_for(lambda: "Ctrl-C" in self.log.read_text() or self.process.poll() is not None, "the server")
        assert self.process.poll() is None, self.log.read_text()
        self.port = int(re.search(r"Eupnea is at http://127.0.0.1:(\d+)/", self.log.read_text())[1])
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(PATIENCE_S)

    __enter__ = start

    def __exit__(self, *_):
        self.stop()

    def run(self, *arguments, check=True):
        command = [*self.command, *arguments, "--data-dir", self.data_dir]
        done = subprocess.run(command, env=self.environment, cwd=self.folder, capture_output=True, text=True)
        assert not check or done.returncode == 0, done.stderr
        return done

    def sql(self, statement):
        """Straight to the server's database."""
        if url := self.environment.get("DATABASE_URL"):
            return services.sql(url, statement)
        with closing(sqlite3.connect(self.data_dir / "eupnea.sqlite3", PATIENCE_S, isolation_level=None)) as database:
            return database.execute(statement).fetchall()

    def add_user(self, email, *flags):
        output = self.run("adduser", email, *flags).stdout
        return Account(self, email, re.search(r"Password: (\S+)", output)[1], output.splitlines()[-1])

    @cached_property
    def scorers(self):
        return [self.add_user(f"scorer-{letter}@example.org") for letter in "ab"]

    def fetch(self, path, *, method="GET", body=None, headers=None):
        request = urllib.request.Request(self.url + path, body, headers or {}, method=method)
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                request, timeout=PATIENCE_S
            ) as response:
                return response.status, response.read()
        except urllib.error.HTTPError as error:
            with error:
                return error.code, error.read()


class Account:
    def __init__(self, server, email, password, token):
        self.server, self.email, self.password, self.token = server, email, password, token

    def send(self, method, path, body=None, content_type="application/json"):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": content_type}
        body = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        return self.server.fetch(f"/api/v1/{path}", method=method, body=body, headers=headers)

    def call(self, method, path, body=None, content_type="application/json"):
        status, content = self.send(method, path, body, content_type)
        assert status < 300, (status, content)
        return json.loads(content or "null")

    def get(self, path):
        return self.call("GET", path)

    def post(self, path, **body):
        return self.call("POST", path, body)

    def new_subject(self, profile="infant"):
        """The ids of a new study, and of a subject in it."""
        study = self.post("studies/", name=f"Study {uuid.uuid4().hex[:6]}", profile=profile)["id"]
        site = self.post("sites/", study=study, name="North")["id"]
        return study, self.post("subjects/", site=site, code="N-01")["id"]

    def upload(self, subject, content, name="recording.edf"):
        mark = uuid.uuid4().hex
        part = f"--{mark}\r\nContent-Disposition: form-data; name="
        head = f'{part}"subject"\r\n\r\n{subject}\r\n{part}"file"; filename="{name}"\r\n\r\n'
        body = head.encode() + content + f"\r\n--{mark}--\r\n".encode()
        return self.call("POST", "recordings/", body, f"multipart/form-data; boundary={mark}")["id"]

    def settled(self, recording):
        wait_for(lambda: self.get(f"recordings/{recording}/")["status"] not in ("queued", "running"), "the recording")
        return self.get(f"recordings/{recording}/")
