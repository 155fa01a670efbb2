"""A business act happens whole or not at all, and one at a time."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_REGISTER_LOCK = 0x7A51FA


class NotAllowed(Exception):
    """An act that the rules refuse. Its text is for the user, and `field` names the input at fault."""

    def __init__(self, message: object, field: str | None = None) -> None:
        super().__init__(str(message))
        self.field = field


@contextmanager
def act() -> Iterator[None]:
    """A transaction that holds the register's write lock. Use it as a decorator or with `with`.

    The audit chain puts acts in one order anyway, so a single lock costs little and cannot deadlock.
    SQLite's immediate transactions already are that lock.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_REGISTER_LOCK])
        yield
