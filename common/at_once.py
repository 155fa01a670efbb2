"""Upkeep that a reader does on its way if nobody is in the way, and otherwise leaves."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DatabaseError, connection, transaction

from .acts import act
from .locks import REGISTER, Busy, Lock, is_busy, take_if_free


@contextmanager
def act_at_once(lock: Lock) -> Iterator[None]:
    """An act that raises `Busy` where another would wait: for its locks or, on SQLite, for any writer."""
    try:
        with sqlite_waiting_at_most(0), transaction.atomic():
            if not (take_if_free(REGISTER.shared) and take_if_free(lock)):
                raise Busy
            with act(lock):
                yield
    except DatabaseError as error:
        if is_busy(error):
            raise Busy from error
        raise


@contextmanager
def sqlite_waiting_at_most(milliseconds: int) -> Iterator[None]:
    """On PostgreSQL it does nothing."""
    if connection.vendor != "sqlite":
        yield
        return
    connection.ensure_connection()
    sqlite = connection.connection
    (usual,) = sqlite.execute("PRAGMA busy_timeout").fetchone()
    sqlite.execute(f"PRAGMA busy_timeout = {milliseconds}")
    try:
        yield
    finally:
        sqlite.execute(f"PRAGMA busy_timeout = {usual}")
