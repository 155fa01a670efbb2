import fcntl
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.conf import settings
from django.db import Error, connection

_SCHEMA_LOCK = 0x7A51FB


@contextmanager
def changing_schema() -> Iterator[None]:
    """Hosts that start together take turns to migrate. The lock goes with its process, however that ends."""
    if connection.vendor == "sqlite":
        with (settings.HOME / "setup.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_SCHEMA_LOCK])
    try:
        yield
    finally:
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_SCHEMA_LOCK])
