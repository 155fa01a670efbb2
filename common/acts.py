"""A business act happens whole or not at all, and one at a time."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import connection, transaction
from django.utils.translation import gettext as _

_REGISTER_LOCK = 0x7A51FA


class NotAllowed(Exception):
    """An act that the rules refuse. Its text is for the user, and `field` names the input at fault."""

    def __init__(self, message: object, field: str | None = None) -> None:
        super().__init__(str(message))
        self.field = field


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise NotAllowed(_("Give the reason."), "reason")


@contextmanager
def act() -> Iterator[None]:
    """A transaction that holds the register's write lock. Use it as a decorator or with `with`.

    The audit chain puts acts in one order anyway, so a single lock costs little and cannot deadlock.
    SQLite's immediate transactions already are that lock.
    """
    with transaction.atomic():
        _wait_for_turn()
        yield


@contextmanager
def rehearsal() -> Iterator[None]:
    """An act that is taken back whole at its end, to learn what it would do."""
    with act():
        yield
        transaction.set_rollback(True)


def _wait_for_turn() -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_REGISTER_LOCK])


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the register as it stood at one moment, while acts go on. Nothing can be written within it."""
    if connection.in_atomic_block:
        yield
        return
    with ExitStack() as stack, connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            stack.enter_context(transaction.atomic())
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        else:
            stack.enter_context(_reading_sqlite(connection))
        yield


@contextmanager
def _reading_sqlite(sqlite: Any) -> Iterator[None]:
    writing, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    sqlite.connection.execute("PRAGMA query_only=ON")
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = writing
        sqlite.connection.execute("PRAGMA query_only=OFF")
