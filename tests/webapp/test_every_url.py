"""Walks every URL as each role, as another site, as another study and signed out."""

import importlib
import re
import uuid
from pathlib import Path

from django.core.cache import cache
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from tests.support.world import client_of
from tests.webapp.routes.expectation import ANY_SITE, EVERYONE, MEMBERS, READERS, UPLOADERS
from webapp.audit.models import Entry

MODULES = [
    importlib.import_module(f"tests.webapp.routes.{path.stem}")
    for path in sorted((Path(__file__).parent / "routes").glob("*.py"))
]
EXPECTATIONS = [expectation for module in MODULES for expectation in getattr(module, "EXPECTATIONS", [])]
WHO_MAY_READ = {
    b"Secret study": MEMBERS,
    b"Second hospital": ANY_SITE - {"staff"},
    b"Secret hospital": READERS,
    b"SECRET-CODE": READERS,
    b"secret-name": UPLOADERS,
    b"other_scorer@": {"coordinator", "other_scorer"},
}


def routes(resolver=None, prefix=""):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            yield from routes(entry, f"{prefix}{entry.namespace}:" if entry.namespace else prefix)
        else:
            yield f"{prefix}{entry.name}", entry


def test_every_route_and_api_method_has_an_expectation():
    served = set()
    for name, entry in routes():
        view = getattr(entry.callback, "cls", None)
        verbs = [verb for verb in ("get", "post", "put", "patch", "delete") if hasattr(view, verb)] if view else ["get"]
        served |= {(name, verb.upper()) for verb in verbs}
    assert served == {(e.route, e.method) for e in EXPECTATIONS if e.method not in ("HEAD", "OPTIONS")}


def url_of(expectation, world, missing=False):
    arguments = expectation.arguments(world) if expectation.arguments else {}
    for name in dict(routes())[expectation.route].pattern.regex.groupindex:
        if name not in arguments:
            arguments[name] = getattr(world, name[:-3]).id if name.endswith("_id") else getattr(world, name)
        if missing and name.endswith("_id"):
            arguments[name] = uuid.uuid4()
    return reverse(expectation.route, kwargs=arguments)


def answer(client, expectation, world, missing=False):
    """The status, the destination and the content; whatever the request changed is undone."""
    with transaction.atomic():
        body = expectation.body(world) if expectation.body else None
        send = getattr(client, expectation.method.lower())
        response = send(url_of(expectation, world, missing), body, **expectation.options or {})
        content = b"".join(response.streaming_content) if response.streaming else response.content
        transaction.set_rollback(True)
    return response.status_code, response.get("Location", ""), re.sub(rb"[A-Za-z0-9]{64}", b"csrf", content)


def faults(name, client, expectation, world):
    status, destination, content = answer(client, expectation, world)
    if name in expectation.allowed:
        wanted = expectation.status if isinstance(expectation.status, tuple) else (expectation.status,)
    elif name == "nobody":
        wanted = (401,) if expectation.route.startswith("api:") else (302,)
        if status == 302 and not destination.startswith("/accounts/login/"):
            yield f"sent to {destination}"
    else:
        wanted = (expectation.refused,)
        if content != answer(client, expectation, world, missing=True)[2]:
            yield "a forbidden object answers differently from a missing one"
    if status not in wanted:
        yield f"status {status}, not {wanted}: {content[:200]}"
    yield from (
        f"shows {secret}" for secret, people in WHO_MAY_READ.items() if secret in content and name not in people
    )


def prepare(world):
    for module in MODULES:
        if hasattr(module, "prepare"):
            module.prepare(world)


def test_every_route_answers_each_person_as_expected(world):
    prepare(world)
    found = []
    for name in sorted(EVERYONE):
        client = client_of(getattr(world, name, None))
        found += [
            f"{name} {e.method} {e.route}: {fault}" for e in EXPECTATIONS for fault in faults(name, client, e, world)
        ]
    assert found == []


SHOW_SIGNALS_OR_LABELS = """
    signals channels tracks run-details statistic frequency events label-files label-file rater-tracks
    assignment-signals exercise-signals epoch-signals adjudication-signals decision disagreements
"""


def test_a_script_that_reads_signals_or_labels_is_logged_once(world):
    prepare(world)
    reads, logged = {e.route: e for e in EXPECTATIONS if e.method == "GET"}, {}
    for route in SHOW_SIGNALS_OR_LABELS.split():
        read = reads[f"api:{route}"]
        user = getattr(world, min(read.allowed))
        with transaction.atomic():
            cache.clear()
            for _ in range(2):
                client_of(user).get(url_of(read, world), read.body and read.body(world))
            logged[route] = Entry.objects.filter(action="viewed", actor=user.email, study_id=world.study.id).count()
            transaction.set_rollback(True)
    assert logged == dict.fromkeys(logged, 1)
