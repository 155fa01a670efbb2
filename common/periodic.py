"""Runs the jobs of `settings.PERIODIC_WORK` beside the worker's tasks.

Each has a thread of its own, so none waits for a task or for another job. Every worker runs every job: one has to be
safe beside itself.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import connections
from django.urls import get_script_prefix, set_script_prefix
from django.utils.module_loading import import_string

# A job with much to do looks at it between its steps.
stopping = threading.Event()
_SECONDS_TO_FINISH = 20
logger = logging.getLogger(__name__)


def _repeat(name: str, job: Callable[[], object], seconds: float, script_prefix: str) -> None:
    set_script_prefix(script_prefix)
    while not stopping.is_set():
        try:
            job()
        except Exception:
            logger.exception("The periodic job %s failed. It runs again in %s s.", name, seconds)
        finally:
            # A job holds no connection while it rests, and never finds a dead one.
            connections.close_all()
        stopping.wait(seconds)


@contextmanager
def periodic_work() -> Iterator[None]:
    """Each job runs at once, and then again whenever it has rested for its interval, until the block ends."""
    threads = [
        threading.Thread(target=_repeat, args=(name, import_string(name), seconds, get_script_prefix()), daemon=True)
        for name, seconds in settings.PERIODIC_WORK.items()
    ]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        deadline = time.monotonic() + _SECONDS_TO_FINISH
        for thread in threads:
            thread.join(max(deadline - time.monotonic(), 0))
        if not any(thread.is_alive() for thread in threads):
            stopping.clear()
