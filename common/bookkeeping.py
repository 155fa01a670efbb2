"""The small writes of a request that only reads, such as a count or a mark. It does without them rather than wait."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import DatabaseError, connection, transaction

from .at_once import sqlite_waiting_at_most
from .locks import Busy, is_busy

Result = TypeVar("Result")
_PATIENCE_MILLISECONDS = 100


def unless_busy(write: Callable[[], Result]) -> Result | None:
    """Runs `write` in a transaction. If a writer is in its way, nothing is saved and it gives None."""
    if connection.in_atomic_block:
        # The wait is that of the act around it.
        return write()
    try:
        with _impatient_postgresql() if connection.vendor == "postgresql" else _impatient_sqlite():
            return write()
    except (Busy, DatabaseError) as error:
        if is_busy(error):
            return None
        raise


@contextmanager
def _impatient_postgresql() -> Iterator[None]:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"SET LOCAL lock_timeout = {_PATIENCE_MILLISECONDS}")
        yield


@contextmanager
def _impatient_sqlite() -> Iterator[None]:
    with sqlite_waiting_at_most(_PATIENCE_MILLISECONDS), transaction.atomic():
        yield
