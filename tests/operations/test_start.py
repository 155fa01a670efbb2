import os
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

from accounts.models import User
from tests.installation import Installation, pdf_text
from tests.office import raise_tariff
from tests.operations import register
from tests.operations.conftest import needs_postgres
from tests.operations.inside import inside
from tests.operations.visitor import Visitor

pytestmark = pytest.mark.slow
PASSWORD = "a password for these tests"
QUIETLY = ("--no-demo", "--workers=2")


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return found


def processes(site):
    """The site's own living processes, by id: (parent, command line)."""
    listing = subprocess.check_output(["ps", "-Aww", "-o", "pgid=,pid=,ppid=,stat=,args="], text=True)
    rows = (line.split(None, 4) for line in listing.splitlines())
    return {int(row[1]): (int(row[2]), row[4]) for row in rows if int(row[0]) == site.server.pid and row[3][0] != "Z"}


def background_workers(site):
    return [pid for pid, (_parent, command) in processes(site).items() if command.endswith("manage.py worker")]


def web_workers(site):
    return [pid for pid, (parent, _command) in processes(site).items() if site.server.pid not in (pid, parent)]


@pytest.mark.parametrize(
    ("send", "ending"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM), (os.kill, signal.SIGKILL)],
    ids=["Ctrl-C", "SIGTERM", "SIGKILL"],
)
def test_the_web_server_and_the_worker_stop_together(site, send, ending):
    with site.started(*QUIETLY):
        eventually(lambda: "Tarifario is at" in site.log.read_text() and "Starting worker" in site.log.read_text())
        send(site.server.pid, ending)
        assert site.server.wait(120) == (-ending if ending == signal.SIGKILL else 0)
        eventually(lambda: not processes(site))
    assert "Traceback" not in site.log.read_text()


def give_password():
    clerk = register.user("clerk")
    clerk.set_password(PASSWORD)
    clerk.save()


def demo_accounts():
    return User.objects.filter(is_demo=True).count()


def test_killed_workers_are_replaced_and_nothing_is_written_outside_the_home(site, tmp_path):
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    inside(site, give_password)
    places = dict.fromkeys(("HOME", "TMPDIR", "XDG_RUNTIME_DIR", "XDG_CACHE_HOME"), str(elsewhere))
    with site.started(*QUIETLY, env=site.environment | places, cwd=elsewhere):
        eventually(lambda: len(web_workers(site)) == 2)
        victims = web_workers(site) + background_workers(site)
        for pid in victims:
            os.kill(pid, signal.SIGKILL)
        eventually(lambda: len({*web_workers(site), *background_workers(site)} - {*victims}) == 3)
        clerk = Visitor(site.url).sign_in("clerk", PASSWORD)
        assert "AFTER-1" in pdf_text(clerk.get(clerk.insure_a_van("AFTER-1")).content)
        assert list(elsewhere.iterdir()) == []
    assert inside(site, demo_accounts) == 0


def test_a_busy_port_is_named_before_anything_is_set_up(tmp_path):
    site = Installation(tmp_path, DATABASE_URL="")
    with socket.create_server(("127.0.0.1", site.port)):
        refused = site.manage("start", check=False)
    assert refused.returncode == 1 and f"Port {site.port} is in use" in refused.stderr
    assert not list(tmp_path.glob("*.sqlite3"))


def test_a_command_before_setup_says_what_to_run(tmp_path):
    assert Installation(tmp_path).manage("signing_key", check=False).stderr.endswith("Run: manage.py setup\n")


def test_a_faulty_database_url_is_explained_without_its_password(tmp_path):
    refused = Installation(tmp_path, DATABASE_URL="mysql://me:hush@/name").manage("setup", check=False)
    assert refused.stderr.startswith("DATABASE_URL should look like") and "hush" not in refused.stderr


def test_setups_that_begin_together_take_turns(tmp_path):
    site = Installation(tmp_path)
    runs = [subprocess.Popen([*site.program, "setup"], env=site.environment, stdout=subprocess.PIPE) for _ in range(2)]
    assert sorted((run.communicate()[0].count(b"Installed"), run.returncode) for run in runs) == [(0, 0), (5, 0)]


def raise_the_tariff():
    raise_tariff("gq-2020", 10, "2026-06-01")


@needs_postgres
def test_two_hosts_share_everything_and_keep_nothing(site, tmp_path):
    site.environment["SECRET_KEY"] = "the same on both hosts" * 3
    other = Installation(
        tmp_path / "other", **{name: site.environment[name] for name in ("SECRET_KEY", "DATABASE_URL")}
    )
    inside(site, give_password)
    with site.started(*QUIETLY), other.started(*QUIETLY):
        here = Visitor(site.url).sign_in("clerk", PASSWORD)
        there = Visitor(other.url, cookies=here.session.cookies)
        certificate = here.insure_a_van("HOST-1")
        printed = there.get(certificate).content
        assert "125.580" in pdf_text(printed) and here.get(certificate).content == printed
        inside(site, raise_the_tariff)
        assert "138.138" in pdf_text(here.get(there.insure_a_van("HOST-2")).content)
    assert not [*Path(site.home).glob("files"), *Path(other.home).glob("files")]
