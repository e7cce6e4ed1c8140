"""Schemathesis on the OpenAPI schema. Ids are swapped for those of real objects, so that requests get past a 404."""

import os
import uuid
from contextlib import suppress

import hypothesis
import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from schemathesis.checks import CHECKS, load_all_checks
from schemathesis.core.failures import FailureGroup

from tests.support.world import client_of, computed, score
from tests.webapp.test_every_url import MODULES
from webapp.accounts.services import issue_token

EXAMPLES = int(os.environ.get("EUPNEA_SCHEMA_EXAMPLES", "8"))
SEED = int(os.environ.get("EUPNEA_SCHEMA_SEED", "0"))
_CHECKS = ["not_a_server_error", "status_code_conformance", "content_type_conformance", "response_schema_conformance"]
schemathesis.serializer.alias("application/offset+octet-stream", "application/octet-stream")


def test_the_schema_is_valid_and_complete(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/rounds/{round_id}/agreement/" in (tmp_path / "schema.yml").read_text()


@pytest.fixture
def portal(world, settings):
    settings.API_CALLS_A_MINUTE = 10**9
    for user, seconds in ((world.scorer, 10), (world.other_scorer, 14)):
        score(world.round, user, lambda epoch, s=seconds: [(0, s, "pause"), (s, 30 - s, "synchronous")])
    for module in MODULES:
        getattr(module, "prepare", lambda world: None)(world)
    world.job.delete()
    computed(client_of(world.analyst), f"/api/v1/rounds/{world.round.id}/agreement/")
    world.tokens = [issue_token(user, name="test")[1] for user in (world.coordinator, world.scorer, world.staff)]
    # As in Django's own test client: a request must not close the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield world
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def with_real_ids(value, world, name=""):
    if isinstance(value, dict):
        return {key: with_real_ids(one, world, key) for key, one in value.items()}
    if isinstance(value, list):
        return [with_real_ids(one, world, name.removesuffix("s")) for one in value]
    with suppress(ValueError, AttributeError, TypeError):
        uuid.UUID(value)
        return str(getattr(world, name.removesuffix("_id")).id)
    return value


def test_no_request_gets_a_500_or_an_answer_that_the_schema_does_not_describe(portal):
    load_all_checks()
    schema, checks = (
        schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application()),
        CHECKS.get_by_names(_CHECKS),
    )
    # Every request carries a real token, which would replace a generated one.
    schema.config.generation.with_security_parameters = False
    faults, succeeded, sent = {}, set(), set()

    def send(case):
        for part in ("path_parameters", "query", "body"):
            setattr(case, part, with_real_ids(getattr(case, part), portal))
        # Cases that differed only in their ids are now one request.
        parts = (case.method, case.path, case.path_parameters, case.query, case.headers, case.media_type, case.body)
        if (request := repr(parts)) in sent:
            return
        sent.add(request)
        for token in portal.tokens:
            with transaction.atomic():
                response = case.call(headers={"Authorization": f"Bearer {token}", "Tus-Resumable": "1.0.0"})
                transaction.set_rollback(True)
            if response.status_code != 404:
                break
        if response.status_code < 300:
            succeeded.add(case.operation.label)
        case.validate_response(response, checks=checks)

    def attempt(case):
        try:
            send(case)
        except (Exception, FailureGroup) as fault:
            faults.setdefault(case.operation.label, f"{fault!r:.700} {getattr(fault, 'exceptions', '')!s:.500}")

    operations = [found.ok() for found in schema.get_all_operations()]
    for operation in operations:
        for mode in schemathesis.GenerationMode:
            walk = hypothesis.given(operation.as_strategy(generation_mode=mode))(attempt)
            with suppress(hypothesis.errors.Unsatisfiable, schemathesis.core.control.SkipTest):
                hypothesis.seed(SEED)(hypothesis.settings(max_examples=EXAMPLES, derandomize=False)(walk))()
    assert not faults, "\n".join(f"{label}: {fault}" for label, fault in faults.items())
    assert len(succeeded) > 0.6 * len(operations) > 60
