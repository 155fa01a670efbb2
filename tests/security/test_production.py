"""Production mode, in real processes."""

import http.client
import json
import re
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlencode

import pytest

from tests.installation import ROOT, Installation
from tests.migrated import migrated

pytestmark = pytest.mark.slow
HOST = "tarifario.example.org"
PRODUCTION = {"TARIFARIO_ENV": "production", "SECRET_KEY": secrets.token_urlsafe(50), "SITE_URL": f"https://{HOST}"}
DEMO_ACCOUNTS = "from demo.people import make_demo_accounts; make_demo_accounts()"


@pytest.fixture(scope="module")
def with_demo(tmp_path_factory):
    site = migrated(Installation(tmp_path_factory.mktemp("demo")))
    site.manage("shell", "-c", DEMO_ACCOUNTS)
    site.environment |= PRODUCTION
    return site


@pytest.fixture(scope="module")
def retired(with_demo, tmp_path_factory):
    site = with_demo.copy(tmp_path_factory.mktemp("retired"), **PRODUCTION)
    site.manage("retire_demo")
    return site


def gunicorn(site, *options):
    return [
        sys.executable,
        "-m",
        "gunicorn",
        "config.wsgi",
        "--no-control-socket",
        f"-b127.0.0.1:{site.port}",
        *options,
    ]


@contextmanager
def serving(site, *options):
    with (site.home / "log").open("w") as log:
        server = subprocess.Popen(gunicorn(site, *options), env=site.environment, cwd=ROOT, stdout=log, stderr=log)
    try:
        while not site.listens():
            assert server.poll() is None, (site.home / "log").read_text()
            time.sleep(0.1)
        yield
    finally:
        server.terminate()
        server.wait()


def ask(site, path, form=None, **headers):
    """As the proxy would pass it on."""
    headers = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1", **headers}
    connection = http.client.HTTPConnection("127.0.0.1", site.port)
    if form:
        headers |= {"Content-Type": "application/x-www-form-urlencoded", "Origin": f"https://{HOST}"}
    connection.request("POST" if form else "GET", path, form and urlencode(form), headers)
    response = connection.getresponse()
    response.read()
    connection.close()
    return response


def test_it_passes_djangos_deployment_checks(tmp_path):
    assert (
        "no issues" in Installation(tmp_path, **PRODUCTION).manage("check", "--deploy", "--fail-level=WARNING").stdout
    )
    assert not (tmp_path / "secret_key").exists()


@pytest.mark.parametrize(
    ("fault", "advice"),
    [
        ({"SECRET_KEY": ""}, "SECRET_KEY is missing. Set it to 50 or more"),
        ({"SECRET_KEY": "change-me-" * 6}, "SECRET_KEY is too weak"),
        ({"SECRET_KEY_FALLBACKS": "old"}, "SECRET_KEY_FALLBACKS is too weak"),
        ({"DEBUG": "1"}, "Unset it in production"),
        ({"TARIFARIO_ENV": "prod"}, "Set it to 'production'"),
    ],
)
def test_unsafe_settings_stop_every_command(tmp_path, fault, advice):
    result = Installation(tmp_path, DATABASE_URL="", **PRODUCTION | fault).manage("check", check=False)
    assert (result.returncode, advice in result.stderr, "Traceback" in result.stderr) == (3, True, False)


@pytest.mark.parametrize(("fault", "advice"), [({}, "retire_demo"), ({"SECRET_KEY": ""}, "SECRET_KEY is missing")])
def test_neither_gunicorn_nor_the_worker_starts(with_demo, fault, advice):
    for command in (gunicorn(with_demo), [*with_demo.program, "worker"]):
        options = {"env": with_demo.environment | fault, "cwd": ROOT, "capture_output": True, "text": True}
        result = subprocess.run(command, timeout=120, **options)
        assert result.returncode != 0
        assert advice in result.stderr


def test_it_does_not_serve_without_its_public_address(retired):
    result = retired.manage("db_worker", "--batch", check=False, env=retired.environment | {"SITE_URL": "http://x"})
    assert "Set SITE_URL" in result.stderr


def test_once_the_demo_is_retired_it_serves_https_locks_across_workers_and_logs_nothing_personal(retired):
    assert not (retired.home / "demo-accounts.txt").exists()
    # Each worker ends after two requests, so no one process sees five wrong passwords.
    with serving(retired, "--preload", "--workers=2", "--max-requests=2", "--access-logfile=-"):
        plain = ask(retired, "/verify/", **{"X-Forwarded-Proto": "http"})
        assert (plain.status, plain.headers["Location"]) == (301, f"https://{HOST}/verify/")
        assert ask(retired, "/healthz", **{"X-Forwarded-Proto": "http", "Host": "192.0.2.7"}).status == 200
        page = ask(retired, "/sign-in/")
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        assert "Secure" in page.headers["Set-Cookie"]
        token = re.search(r"csrftoken=(\w+)", page.headers["Set-Cookie"])[1]
        form = {"username": "PRIVATE", "password": "PRIVATE", "csrfmiddlewaretoken": token}
        statuses = [ask(retired, "/sign-in/", form, Cookie=f"csrftoken={token}").status for _ in range(5)]
        assert statuses == [200, 200, 200, 200, 429]
        for path in ("/verify/?number=PRIVATE&plate=PRIVATE", "/verify/PRIVATE/", "/invitations/PRIVATE/"):
            ask(retired, path)
        with socket.create_connection(("127.0.0.1", retired.port)) as malformed:
            malformed.sendall(b"GET /verify/?plate=PRIVATE\r\n\r\n")
            assert b" 400 " in malformed.recv(100)
    log = (retired.home / "log").read_text()
    assert "private" not in log.lower()
    assert "192.0.2.1" not in log
    assert "/verify/<slug:code>/" in [json.loads(line).get("route") for line in log.splitlines() if line[:1] == "{"]


def test_mail_settings_come_from_one_url(tmp_path):
    site = Installation(tmp_path, DATABASE_URL="", EMAIL_URL="smtp+tls://me%40example.org:p%2Fw@mail.example.org")
    found = dict(re.findall(r"^EMAIL_(\w+) = '?([^'\s]*)", site.manage("diffsettings").stdout, re.M))
    wanted = {"HOST": "mail.example.org", "PORT": "587", "HOST_USER": "me@example.org", "HOST_PASSWORD": "p/w"}
    assert found.items() >= (wanted | {"USE_TLS": "True"}).items()
