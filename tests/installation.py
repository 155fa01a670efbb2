"""A real installation in a folder of its own, run by real processes."""

import io
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from pypdf import PdfReader

ROOT = Path(__file__).resolve().parent.parent


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def pdf_text(content):
    """A PDF's text, with every run of spaces as one plain space."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


class Installation:
    def __init__(self, home, **environment):
        self.home, self.port = home, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        inherited = {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")}
        self.environment = inherited | {"TARIFARIO_HOME": str(home), "PORT": str(self.port)} | environment

    def manage(self, *arguments, check=True, **options):
        command = [sys.executable, ROOT / "manage.py", *map(str, arguments)]
        result = subprocess.run(command, env=self.environment, capture_output=True, text=True, cwd=ROOT, **options)
        assert not (check and result.returncode), result.stdout + result.stderr
        return result

    def password(self, role):
        return dict(map(str.split, (self.home / "demo-accounts.txt").read_text().splitlines()))[f"demo-{role}"]

    @contextmanager
    def started(self, *arguments):
        log = self.home / "server.log"
        command = [sys.executable, ROOT / "manage.py", "start", *arguments]
        with log.open("w") as output:
            server = subprocess.Popen(
                command, env=self.environment, stdout=output, stderr=output, cwd=ROOT, start_new_session=True
            )
        try:
            while not self._listens():
                assert server.poll() is None, log.read_text()
                time.sleep(0.2)
            yield self
        finally:
            if server.poll() is None:
                os.killpg(server.pid, signal.SIGKILL)
            server.wait()

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
