"""A real installation in a folder of its own, run by real processes."""

import atexit
import io
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from pypdf import PdfReader

from tests.postgres import drop_database, new_database

ROOT = Path(__file__).resolve().parent.parent
POSTGRES = os.environ.get("DATABASE_URL", "")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def pdf_text(content):
    """A PDF's text, with every run of spaces as one plain space."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def _own_database(copy_of=None):
    url = new_database(POSTGRES, copy_of)
    atexit.register(drop_database, POSTGRES, url)
    return url


class Installation:
    """When the tests run on PostgreSQL it has a database of its own there, unless given DATABASE_URL=""."""

    program = (sys.executable, ROOT / "manage.py")

    def __init__(self, home, **environment):
        self.home, self.port = home, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        if "DATABASE_URL" not in environment:
            environment["DATABASE_URL"] = POSTGRES and _own_database()
        inherited = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        self.environment = inherited | {"TARIFARIO_HOME": str(home), "PORT": str(self.port)} | environment

    def copy(self, home, **environment):
        """Much quicker than setting up another. Nothing may be using this one."""
        shutil.copytree(self.home, home, dirs_exist_ok=True)
        database = self.environment["DATABASE_URL"]
        return type(self)(home, DATABASE_URL=database and _own_database(database), **environment)

    def manage(self, *arguments, check=True, **options):
        command = [*self.program, *map(str, arguments)]
        options = {"cwd": ROOT, "env": self.environment, "capture_output": True, "text": True} | options
        result = subprocess.run(command, **options)
        assert not (check and result.returncode), result.stdout + result.stderr
        return result

    def password(self, role):
        return dict(map(str.split, (self.home / "demo-accounts.txt").read_text().splitlines()))[f"demo-{role}"]

    @contextmanager
    def started(self, *arguments, **options):
        self.home.mkdir(exist_ok=True)
        self.log = self.home / "server.log"
        options = {"cwd": ROOT, "env": self.environment, "start_new_session": True} | options
        with self.log.open("w") as output:
            command = [*self.program, "start", *map(str, arguments)]
            self.server = subprocess.Popen(command, stdout=output, stderr=output, **options)
        try:
            while not self.listens():
                assert self.server.poll() is None, self.log.read_text()
                time.sleep(0.2)
            yield self
        finally:
            with suppress(ProcessLookupError):
                os.killpg(self.server.pid, signal.SIGKILL)
            self.server.wait()

    def listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
