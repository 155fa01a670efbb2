"""The locks that acts hold until they end. Every act takes its own in the order of their ranks, so none deadlocks.

They are PostgreSQL's advisory locks of a transaction, which work behind a connection pooler too. SQLite has a single
writer, whose transaction stands for them all.
"""

import hashlib
import threading
import time
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils.translation import gettext as _


class Rank(IntEnum):
    OFFICE = 0
    REGISTER = 1
    INSURER = 2
    DECREE = 3
    NUMBER = 4
    RECORD = 5
    # Never waited for, so it needs no place in the order.
    LOG = 6


class Lock(NamedTuple):
    rank: Rank
    name: str = ""
    is_shared: bool = False

    @property
    def shared(self) -> "Lock":
        return self._replace(is_shared=True)

    @property
    def key(self) -> int:
        if self.rank == Rank.REGISTER:
            # Release 0.1.0's one lock, so that its processes and ours never write at once during an upgrade.
            return 0x7A51FA
        digest = hashlib.blake2b(f"{self.rank.name} {self.name}".encode(errors="replace"), digest_size=8).digest()
        return int.from_bytes(digest, signed=True)


# Accounts, drafts, settings and whatever else names no lock of its own. No sale waits for it.
OFFICE = Lock(Rank.OFFICE)
# Every act shares it. One that rewrites several insurers' rows, such as a merge of records, holds it alone.
REGISTER = Lock(Rank.REGISTER)


def insurer_lock(insurer_id: int) -> Lock:
    """The insurer's counters, and with them its policies, since nearly every act on one takes a number."""
    return Lock(Rank.INSURER, str(insurer_id))


def decree_lock(decree_id: int) -> Lock:
    """Whoever prices by the decree shares it. Publishing holds it alone."""
    return Lock(Rank.DECREE, str(decree_id))


class Busy(Exception):
    """An act waited too long for its turn, and nothing of it was saved."""

    retry_after = 5

    def __init__(self) -> None:
        super().__init__(_("The register is busy, and nothing was saved. Try again in a few seconds."))


# PostgreSQL's lock_not_available and deadlock_detected, and SQLite's SQLITE_BUSY.
_GAVE_UP = {"55P03", "40P01"}
_SQLITE_BUSY = 5


def is_busy(error: BaseException) -> bool:
    """Whether it says that a wait for a lock ran out, in an act or in any other statement."""
    cause = error.__cause__ if isinstance(error, DatabaseError) else None
    gave_up = getattr(cause, "sqlstate", "") in _GAVE_UP or getattr(cause, "sqlite_errorcode", 0) % 256 == _SQLITE_BUSY
    return gave_up or isinstance(error, Busy)


_FIRST_NOT_FREE = """
SELECT (
    SELECT place FROM unnest(%s::bigint[], %s::boolean[]) WITH ORDINALITY AS wanted(key, shared, place)
    WHERE NOT CASE WHEN shared THEN pg_try_advisory_xact_lock_shared(key) ELSE pg_try_advisory_xact_lock(key) END
    LIMIT 1
)"""
# Set for the transaction alone: a pooler may give the next one another connection.
_LIMITS = """,
    set_config('lock_timeout', %s, true), set_config('idle_in_transaction_session_timeout', %s, true),
    set_config('tcp_keepalives_idle', '10', true), set_config('tcp_keepalives_interval', '5', true),
    set_config('tcp_keepalives_count', '3', true), pg_current_xact_id()"""


# A process has few threads, and those that wait serve nobody. Beyond these, each gives up after a brief wait.
_patient_threads = threading.BoundedSemaphore(2)
_BRIEF_WAIT = 2.0


def _milliseconds(seconds: float) -> str:
    return str(max(int(seconds * 1000), 1))


def _first_not_free(locks: Sequence[Lock], sets_limits: bool = False) -> int | None:
    """Takes them in order, up to the first that somebody else holds, whose index it gives."""
    query = _FIRST_NOT_FREE
    values = list[object]([[lock.key for lock in locks], [lock.is_shared for lock in locks]])
    if sets_limits:
        query += _LIMITS
        values += [_milliseconds(settings.LONGEST_WAIT), _milliseconds(settings.LONGEST_STALL)]
    with connection.cursor() as cursor:
        cursor.execute(query, values)  # type: ignore[arg-type]
        place: int | None = cursor.fetchone()[0]
    return place and place - 1


def _wait_for(lock: Lock, seconds: float) -> None:
    function = "pg_advisory_xact_lock_shared" if lock.is_shared else "pg_advisory_xact_lock"
    is_patient = _patient_threads.acquire(blocking=False)
    try:
        with connection.cursor() as cursor:
            limit = _milliseconds(seconds if is_patient else min(seconds, _BRIEF_WAIT))
            cursor.execute("SELECT set_config('lock_timeout', %s, true)", [limit])
            cursor.execute(f"SELECT {function}(%s)", [lock.key])
    finally:
        if is_patient:
            _patient_threads.release()


def take(locks: Sequence[Lock], patience: float, is_first: bool) -> float:
    """Waits for at most `patience` seconds in all, and gives what is left of them.

    The first call of a transaction also sets its limits, and gives it an id before it draws any row's key.
    """
    waiting = sorted(locks)
    while waiting and connection.vendor == "postgresql":
        index = _first_not_free(waiting, is_first)
        if index is None:
            break
        began = time.monotonic()
        is_first = False
        _wait_for(waiting[index], patience)
        patience -= time.monotonic() - began
        waiting = waiting[index + 1 :]
    return patience


def take_if_free(lock: Lock) -> bool:
    return connection.vendor != "postgresql" or _first_not_free([lock]) is None
