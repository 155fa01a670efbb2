import re

import pytest
from django.core.exceptions import BadRequest
from django.db import OperationalError, connection
from django.test import Client
from django.urls import path

from accounts.access import public
from config import urls
from config.urls import handler400, handler403, handler404, handler500  # noqa: F401 - this module is a URL conf
from tests.conftest import signed_in
from tests.office import words


@public
def broken(request):
    raise ValueError(f"No such plate: {request.GET.get('plate')}")


@public
def unclear(_request):
    raise BadRequest("Narrow the search.")


urlpatterns = [path("broken/", broken), path("api/broken/", broken), path("unclear/", unclear), *urls.urlpatterns]
pytestmark = [pytest.mark.django_db, pytest.mark.urls(__name__)]


def database_down(*_query):
    raise OperationalError


def test_each_error_has_a_page_that_says_what_to_do_and_gives_the_reference(clerk):
    client = Client(raise_request_exception=False)
    for response, status, advice in (
        (client.get("/unclear/"), 400, "Narrow the search."),
        (client.get("/", HTTP_HOST="elsewhere.example"), 400, "could not be understood"),
        (signed_in(clerk).get("/team/"), 403, "Your role does not allow it"),
        (Client(enforce_csrf_checks=True).post("/sign-in/"), 403, "reload the page and send it again"),
        (client.get("/nowhere/"), 404, "Check the address"),
        (client.get("/sign-out/"), 405, "Use the links"),
        (client.post("/sign-in/", CONTENT_LENGTH=str(2**30)), 413, "Nothing was saved"),
        (client.get("/broken/?plate=LT-1"), 500, "went wrong on our side"),
    ):
        assert response.status_code == status
        assert advice in words(response)
        assert f"Reference: {response['X-Request-ID']}" in words(response)
        assert "LT-1" not in response.text
        assert "script-src 'self';" in response["Content-Security-Policy"]


@pytest.mark.parametrize("page", ["/nowhere/", "/broken/"])
def test_an_error_page_is_in_the_readers_language(page):
    response = Client(raise_request_exception=False).get(page, HTTP_ACCEPT_LANGUAGE="pt")
    assert '<html lang="pt">' in response.text


def test_under_the_api_an_error_is_json():
    client = Client(raise_request_exception=False)
    for response, status, reason in (
        (client.get("/api/broken/"), 500, "server_error"),
        (client.get("/api/nowhere"), 404, "not_found"),
        (client.get("/api/v1/tariffs", HTTP_HOST="elsewhere.example"), 400, "malformed"),
        (client.post("/api/v1/quotes", CONTENT_LENGTH=str(2**30)), 413, "too_large"),
    ):
        assert (response.status_code, response.json()["reason"]) == (status, reason)


def test_the_failure_page_needs_no_database(clerk):
    client = signed_in(clerk)
    client.raise_request_exception = False
    with connection.execute_wrapper(database_down):
        assert "went wrong on our side" in words(client.get("/policies/"))
        assert "went wrong on our side" in words(client.get("/nowhere/"))


def test_the_health_check_answers_any_host_and_fails_with_the_database(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    response = client.get("/healthz", HTTP_HOST="192.0.2.1")
    assert (response.status_code, response.json()) == (200, {"status": "ok"})
    with connection.execute_wrapper(database_down):
        assert client.get("/healthz").status_code == 503


def test_pages_allow_only_the_sites_own_files_and_no_shared_cache(operator):
    for page in ("/", "/admin/", "/account/"):
        response = signed_in(operator).get(page)
        assert "default-src 'none'" in response["Content-Security-Policy"]
        assert not re.search(r"unsafe|https?:|\*", response["Content-Security-Policy"])
        assert "private" in response["Cache-Control"]
        assert (response["X-Content-Type-Options"], response["Referrer-Policy"]) == ("nosniff", "same-origin")


def test_no_page_template_holds_what_the_policy_would_block(settings):
    inline = re.compile(r"<style|\sstyle=|\son[a-z]+=|hx-on|javascript:|<script(?![^>]*(src=|application/json))")
    folder = settings.BASE_DIR / "templates"
    pages = [each for each in folder.rglob("*.html") if "pdf" not in str(each.relative_to(folder))]
    assert len(pages) > 50
    assert [each for each in pages if inline.search(each.read_text())] == []
