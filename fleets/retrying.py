"""Tries a fleet's work again after a database error that may pass."""

import time
from collections.abc import Callable
from typing import TypeVar

from django.db import InterfaceError, OperationalError, connection

from common.locks import Busy

Outcome = TypeVar("Outcome")

PASSING_ERRORS = (Busy, OperationalError, InterfaceError)
# Seconds, about two minutes in all.
PAUSES = (1, 2, 4, 8, 15, 30, 60)


def retried(work: Callable[[], Outcome], progress: Callable[[], object] = lambda: None) -> Outcome:
    """`work` must read afresh what it needs. The pauses begin again whenever `progress` gives something new."""
    pauses = iter(PAUSES)
    reached = progress()
    while True:
        try:
            return work()
        except PASSING_ERRORS:
            if progress() != reached:
                pauses = iter(PAUSES)
                reached = progress()
            if (pause := next(pauses, None)) is None:
                raise
        time.sleep(pause)
        drop_broken_connection()


def drop_broken_connection() -> None:
    if not connection.in_atomic_block:
        connection.close_if_unusable_or_obsolete()
