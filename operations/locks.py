import fcntl
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.conf import settings
from django.db import connection

_SCHEMA_LOCK = 0x7A51FB
_SECONDS_BETWEEN_TRIES = 0.2


@contextmanager
def changing_schema() -> Iterator[None]:
    """Hosts that start together take turns to migrate. The lock goes with its process, however that ends."""
    if connection.vendor == "sqlite":
        with (settings.HOME / "setup.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
        return
    # A pooler keeps no lock of a session, so a second connection holds it in a transaction that stays open.
    with closing(connection.copy()) as holder:
        holder.set_autocommit(False)
        while not _took_the_lock(holder):
            # Those who wait must leave the pooler's connections to the one who works.
            holder.rollback()
            time.sleep(_SECONDS_BETWEEN_TRIES)
        yield


def _took_the_lock(holder: Any) -> bool:
    with holder.cursor() as cursor:
        cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_SCHEMA_LOCK])
        return bool(cursor.fetchone()[0])
