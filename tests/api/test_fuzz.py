"""Calls made up from the OpenAPI document, well formed or not, meet no server error and get what it promises."""

import os
import uuid
from contextlib import suppress

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from hypothesis import HealthCheck, Phase, given, settings, strategies
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.api.system import LORRY_REQUEST

EXAMPLES = 4 * int(os.environ.get("TARIFARIO_FUZZ", "1"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def operations(db, settings, monkeypatch):
    settings.VERIFICATIONS_A_MINUTE = settings.API_CALLS_A_MINUTE = 10**6
    # A real WSGI call would close the connection that holds the test's transaction.
    monkeypatch.setattr(connections["default"], "close_if_unusable_or_obsolete", lambda: None)
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    schema.validate()
    return [each.ok() for each in schema.get_all_operations()]


def aim(case, records):
    """A made-up number finds nothing, so the call is pointed at records and a tariff that exist."""
    real = {"number": records.get(case.path.split("/")[3]), "id": 1, "code": "ve-2003", "category": "cargo"}
    case.path_parameters = {name: real[name] for name in case.path_parameters or {}}
    if isinstance(case.body, dict):
        real = {"quote": records["quotes"], "policy": records["policies"], "third_party": 1}
        real |= LORRY_REQUEST | {"date": "2005-03-01", "until": None, "also": None, "history": None}
        case.body |= {key: value for key, value in real.items() if key in case.body}


def fuzz(operation, mode, headers, records, statuses):
    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(operation.as_strategy(mode), strategies.sampled_from([True, True, False]))
    def call(case, aimed):
        if aimed and records:
            aim(case, records)
        once = {"Idempotency-Key": uuid.uuid4().hex} if aimed else {}
        statuses.add(case.call_and_validate(headers=headers | once, checks=CHECKS).status_code)

    call()


@pytest.mark.parametrize("mode", GenerationMode, ids=lambda mode: mode.value)
def test_with_a_key(operations, alfa, records, mode):
    statuses = set()
    for operation in operations:
        if "security" in operation.definition.raw:
            fuzz(operation, mode, alfa.headers, records, statuses)
    assert statuses >= ({200, 201, 409} if mode == GenerationMode.POSITIVE else {422})


def test_without_a_key(operations):
    public, keyed = set(), set()
    for operation in operations:
        if "security" in operation.definition.raw:
            fuzz(operation, GenerationMode.POSITIVE, {}, None, keyed)
        else:
            fuzz(operation, GenerationMode.POSITIVE, {}, None, public)
            # Where any text is a well formed parameter, there is no bad call to make up.
            with suppress(Unsatisfiable):
                fuzz(operation, GenerationMode.NEGATIVE, {}, None, public)
    assert public >= {200, 404, 422}
    assert 401 in keyed and keyed <= {401, 404}
