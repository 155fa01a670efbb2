"""Runs the web server and the background worker as one: they start together and stop together."""

import ctypes
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings

THREADS = 4
_GRACE_SECONDS = 30
_REST_SECONDS = 5
_PR_SET_PDEATHSIG = 1


def try_address(host: str, port: int) -> None:
    """Raises the OSError that the web server would meet, before the wait for setting up."""
    family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
    with socket.socket(family) as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        probe.bind(address)


def _listens(host: str, port: int) -> bool:
    with suppress(OSError), socket.create_connection((host, port), timeout=1):
        return True
    return False


def _end_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def _python(*arguments: str) -> subprocess.Popen[bytes]:
    scratch = settings.HOME / "tmp"
    scratch.mkdir(exist_ok=True)
    # Large uploads and the font cache stay in the home too.
    places = {"TARIFARIO_HOME": str(settings.HOME), "TMPDIR": str(scratch), "XDG_CACHE_HOME": str(scratch)}
    command = [sys.executable, "-u", *arguments]
    return subprocess.Popen(command, cwd=settings.BASE_DIR, env=os.environ | places, preexec_fn=_end_with_parent)


def _web(host: str, port: int, workers: int) -> subprocess.Popen[bytes]:
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    return _python(
        *("-m", "gunicorn", "config.wsgi", "--preload", "--no-control-socket", "--log-level=warning"),
        *(f"--bind={address}", f"--workers={workers}", f"--threads={THREADS}"),
        f"--graceful-timeout={_GRACE_SECONDS - 5}",
    )


def _stop(*children: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + _GRACE_SECONDS
    for child in children:
        child.terminate()
    for child in children:
        try:
            child.wait(max(deadline - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            child.kill()
            child.wait()


def serve(host: str, port: int, workers: int, when_ready: Callable[[], None]) -> bool:
    """Until told to stop. Gives False if the web server ended by itself.

    The background worker ends when the database restarts, so it is started again.
    """
    signals: list[int] = []
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if ending != signal.SIGHUP or signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, lambda number, _frame: signals.append(number))
    web = _web(host, port, workers)
    worker = _python("manage.py", "worker")
    ready = False
    worker_seen = time.monotonic()
    try:
        while not signals and web.poll() is None:
            if not ready and (ready := _listens(host, port)):
                when_ready()
            if worker.poll() is None:
                worker_seen = time.monotonic()
            elif time.monotonic() - worker_seen > _REST_SECONDS:
                worker = _python("manage.py", "worker")
            time.sleep(0.2)
        return bool(signals)
    finally:
        _stop(web, worker)
