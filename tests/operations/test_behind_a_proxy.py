"""What proxies send, and what an operator may set."""

import re
import runpy
import threading
import tomllib
from http.client import HTTPSConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from ssl import create_default_context
from types import SimpleNamespace

import pytest
from django.core import checks
from django.db import DataError, connection
from django.test import Client, RequestFactory
from django.test.utils import override_script_prefix
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from accounts.people import invite
from accounts.rights import Rights
from common.throttle import client_address, forget_calls
from policies.documents.printing import page_context
from tests.accounts.helpers import is_in, sign_in, with_password
from tests.conftest import signed_in
from tests.installation import ROOT, free_port
from tests.office import VAN, Office
from tests.operations.test_deploy import NGINX, nginx


@pytest.mark.parametrize("address", ["198.51.100.1", "[2001:db8::1]"])
def test_a_new_port_is_no_new_caller_to_the_lockout(clerk, settings, address):
    forget_calls()
    settings.TRUSTED_PROXIES = 1
    with_password(clerk)
    for port in range(5000, 5005):
        sign_in("clerk", "wrong", HTTP_X_FORWARDED_FOR=f"{address}:{port}")
    assert sign_in("clerk", HTTP_X_FORWARDED_FOR=f"{address}:6000")[1].status_code == 429
    assert is_in(sign_in("clerk", HTTP_X_FORWARDED_FOR="198.51.100.2:6000")[0])


class _Echo(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Seen", self.headers["X-Forwarded-For"])
        self.end_headers()


@pytest.mark.skipif(not NGINX, reason="needs nginx")
def test_the_nginx_example_passes_on_what_a_balancer_says(tmp_path, settings):
    port = free_port()
    with HTTPServer(("127.0.0.1", 0), _Echo) as site, nginx(tmp_path, port, SimpleNamespace(port=site.server_port)):
        threading.Thread(target=site.handle_request, daemon=True).start()
        balancer = HTTPSConnection("127.0.0.1", port, context=create_default_context(cafile=tmp_path / "fullchain.pem"))
        balancer.request("GET", "/", headers={"X-Forwarded-For": "198.51.100.1"})
        request = RequestFactory().get("/", HTTP_X_FORWARDED_FOR=balancer.getresponse().headers["Seen"])
    for proxies, caller in ((2, "198.51.100.1"), (1, "127.0.0.1")):
        settings.TRUSTED_PROXIES = proxies
        assert client_address(request) == caller


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_a_path_in_the_sites_address_is_in_every_link_once(manager, settings, monkeypatch):
    certificate = Office(manager).insure("gq-2020", VAN, plate="PATH-1").documents.get(kind="certificate")
    site = "https://example.org/insurance"
    monkeypatch.setenv("SITE_URL", f"{site}/")
    found = runpy.run_module("config.settings.base")
    for name in ("SITE_URL", "FORCE_SCRIPT_NAME", "STATIC_URL"):
        setattr(settings, name, found[name])
    # As Django does for every request and command.
    with override_script_prefix(settings.FORCE_SCRIPT_NAME):
        assert certificate.verification_url == f"{site}/verify/{certificate.code}/"
        assert page_context(certificate)["verify_at"] == f"{site}/verify/"
        link = invite("new@example.org", "en", Rights("clerk", manager.insurer), manager)
        assert link.startswith(f"{site}/invitations/")
        browser = signed_in(manager)
        links = re.findall(r'(?:href|src|action)="(/[^"]*)', browser.get("/policies/").content.decode())
        assert len(links) > 20 and all(re.match("/insurance/(?!insurance)", link) for link in links)
        assert browser.get("/static/css/site.css").status_code == 200
        assert browser.post("/api/v1/quotes", CONTENT_LENGTH=str(2**30)).json()["reason"] == "too_large"


@pytest.mark.parametrize(
    "storage",
    [
        {"BACKEND": "not_installed.Storage"},
        {"BACKEND": "collections.OrderedDict"},
        {"BACKEND": "operations.storages.DiskStorage", "OPTIONS": {"bucket_name": "files"}},
    ],
)
def test_a_storage_that_cannot_be_loaded_fails_the_checks(db, client, settings, storage):
    assert checks.run_checks(tags=["files"]) == []
    settings.STORAGES = settings.STORAGES | {"default": storage}
    [error] = checks.run_checks(tags=["files"])
    assert error.is_serious() and storage["BACKEND"] in error.msg
    assert client.get("/healthz").status_code == 503


def as_postgresql_does(execute, sql, parameters, *rest):
    if any(isinstance(each, str) and "\0" in each for each in parameters or ()):
        raise DataError
    return execute(sql, parameters, *rest)


def test_a_null_character_is_never_a_failure_of_the_site(operator):
    browser = signed_in(operator)
    pages = [
        "/admin/accounts/user/?role__exact=%00",
        "/admin/accounts/user/?q=%00",
        "/admin/accounts/user/%00/change/",
        "/admin/tariffs/ratecell/?decree=%00",
        "/admin/tariffs/factor/?code=%00",
        "/admin/tariffs/factor/?%00=1",
        "/policies/?broker=%00",
        "/api/v1/tariffs/%00",
        "/api/v1/verify?number=%00&plate=%00",
    ]
    with connection.execute_wrapper(as_postgresql_does):
        statuses = [browser.get(page).status_code for page in pages]
        statuses.append(Client().post("/sign-in/", {"username": "a\0", "password": "a", "more": "\0"}).status_code)
    assert statuses[0] == 400 and max(statuses) < 500


def test_python_and_cryptography_are_capped_at_what_is_tested():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pinned = re.search(r"^cryptography==((\d+).*)", (ROOT / "requirements.txt").read_text(), re.M)
    [allowed] = [each.specifier for each in map(Requirement, project["dependencies"]) if each.name == "cryptography"]
    assert pinned[1] in allowed and str(int(pinned[2]) + 1) not in allowed
    assert list(SpecifierSet(project["requires-python"]).filter(["3.10", "3.11.9", "3.12"])) == ["3.11.9"]
