import io
import json
import logging

import pytest
from django.test import Client

from config.logs import JsonLines
from tests.conftest import signed_in

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.security.test_errors")]


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.INFO, "config")
    handler = logging.StreamHandler(stream := io.StringIO())
    handler.setFormatter(JsonLines())
    logging.root.addHandler(handler)
    yield stream
    logging.root.removeHandler(handler)


def lines(log):
    return [json.loads(line) for line in log.getvalue().splitlines()]


def test_a_request_is_one_line_with_its_route_and_id(log, clerk):
    response = signed_in(clerk).get("/policies/PRIVATE-1/?holder=PRIVATE-2")
    (line,) = lines(log)
    facts = {"route": "/policies/<slug:number>/", "status": 404, "user_id": clerk.pk}
    assert line.items() >= (facts | {"request_id": response["X-Request-ID"]}).items()
    assert "PRIVATE" not in log.getvalue()


def test_a_failure_gives_its_kind_and_place_and_not_its_values(log):
    response = Client(raise_request_exception=False).get("/broken/?plate=PRIVATE")
    fault, request = lines(log)
    assert fault["request_id"] == request["request_id"] == response["X-Request-ID"]
    assert fault["exception"][0]["type"] == "builtins.ValueError"
    assert fault["exception"][0]["stack"][-1].endswith(" broken")
    assert "PRIVATE" not in log.getvalue()


def test_refusals_quote_nothing_that_was_sent(log, client):
    client.get("/verify/PRIVATE/")
    client.get("/PRIVATE/")
    client.get("/", HTTP_HOST="PRIVATE.example")
    Client(enforce_csrf_checks=True).post("/password-reset/MQ/PRIVATE/", HTTP_ORIGIN="https://PRIVATE.example")
    client.post("/sign-in/", {"username": "PRIVATE", "password": "PRIVATE"})
    client.generic("PRIVATE", "/")
    assert len([line for line in lines(log) if line["message"] == "request"]) == 6
    assert "private" not in log.getvalue().lower()


def test_a_librarys_words_are_withheld_and_our_own_are_kept(log):
    logging.getLogger("some.library").warning("Odd value PRIVATE")
    logging.getLogger("some.library").warning("Odd value %s at %d", "PRIVATE", 7)
    logging.getLogger("fleets.work").warning("Job %s failed: %s", "F-1", ValueError("PRIVATE"))
    messages = ["(withheld)", "Odd value (withheld) at 7", "Job F-1 failed: ValueError"]
    assert [line["message"] for line in lines(log)] == messages


@pytest.mark.parametrize(("proxies", "given", "kept"), [(1, "ab" * 16, True), (0, "ab" * 16, False), (1, "A b", False)])
def test_only_a_trusted_proxy_names_a_request(client, settings, proxies, given, kept):
    settings.TRUSTED_PROXIES = proxies
    assert (client.get("/healthz", HTTP_X_REQUEST_ID=given)["X-Request-ID"] == given) is kept
