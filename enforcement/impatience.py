"""A look-up counts and logs itself, and yet never waits for a writer. Only SQLite, which has one, would make it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import DatabaseError, connection

from common.locks import Busy, is_busy

# Time enough for another look-up's own short write.
_MILLISECONDS = 50


def _wait_at_most(milliseconds: int) -> None:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA busy_timeout = {milliseconds:d}")


@contextmanager
def without_waiting() -> Iterator[None]:
    """A write within it raises `Busy` where it would have had to wait."""
    _wait_at_most(_MILLISECONDS)
    try:
        yield
    except DatabaseError as error:
        if is_busy(error):
            raise Busy from error
        raise
    finally:
        _wait_at_most(int(settings.LONGEST_WAIT * 1000))
