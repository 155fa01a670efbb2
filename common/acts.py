"""A business act happens whole or not at all, and never beside another that touches the same things."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.db import DatabaseError, connection, transaction
from django.utils.translation import gettext as _

from .locks import OFFICE, REGISTER, Busy, Lock, is_busy, take

LastStep = Callable[[list[Any]], None]


class NotAllowed(Exception):
    """An act that the rules refuse. Its text is for the user, and `field` names the input at fault."""

    def __init__(self, message: object, field: str | None = None) -> None:
        super().__init__(str(message))
        self.field = field


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise NotAllowed(_("Give the reason."), "reason")


@dataclass
class _Act:
    """An act under way. One within another takes over what that holds, and gives its own up if it is taken back."""

    held: set[Lock]
    patience: float
    outer: "_Act | None" = None
    last_steps: dict[LastStep, list[Any]] = field(default_factory=dict)


_under_way: ContextVar[_Act | None] = ContextVar("act", default=None)


@contextmanager
def act(*locks: Lock) -> Iterator[None]:
    """A transaction that holds these locks, or else the office's. Use it as a decorator or with `with`.

    It raises `Busy` once it has waited LONGEST_WAIT seconds in all.
    """
    outer = _under_way.get()
    own = _Act(set(outer.held), outer.patience, outer) if outer else _Act(set(), settings.LONGEST_WAIT)
    token = _under_way.set(own)
    try:
        with transaction.atomic():
            hold(*(locks or [OFFICE]), *([] if REGISTER in locks else [REGISTER.shared]))
            yield
            is_kept = not transaction.get_rollback()
            while is_kept and outer is None and own.last_steps:
                step = next(iter(own.last_steps))
                step(own.last_steps.pop(step))
    except DatabaseError as error:
        if is_busy(error):
            raise Busy from error
        raise
    finally:
        _under_way.reset(token)
    if outer and is_kept:
        outer.held = own.held
        outer.patience = own.patience
        for step, items in own.last_steps.items():
            outer.last_steps.setdefault(step, []).extend(items)


def hold(*locks: Lock) -> None:
    """Take further locks, until the act ends. Name in one call all those of one rank."""
    current = _under_way.get() or _Act(set(), settings.LONGEST_WAIT)
    if REGISTER in current.held:
        return
    missing = {lock for lock in set(locks) - current.held if lock._replace(is_shared=False) not in current.held}
    current.patience = take(list(missing), current.patience, is_first=not current.held)
    current.held |= missing


def give_way() -> None:
    """Between the acts of a long job. SQLite has no queue: a writer that waits looks again every tenth of a second."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        time.sleep(0.11)


def at_the_end(step: LastStep, items: Iterable[Any]) -> None:
    """Have `step` take these items, with all others for it, as the act's last work. Outside an act, it does so now."""
    if current := _under_way.get():
        current.last_steps.setdefault(step, []).extend(items)
    else:
        step(list(items))


def awaiting(step: LastStep) -> Iterator[Any]:
    """The items that `step` is to take as the act ends."""
    current = _under_way.get()
    while current:
        yield from current.last_steps.get(step, ())
        current = current.outer


@contextmanager
def rehearsal(*locks: Lock) -> Iterator[None]:
    """An act that is taken back whole at its end, to learn what it would do."""
    with act(*locks):
        yield
        transaction.set_rollback(True)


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
    writing = sqlite.transaction_mode
    sqlite.transaction_mode = "DEFERRED"
    sqlite.connection.execute("PRAGMA query_only=ON")
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = writing
        sqlite.connection.execute("PRAGMA query_only=OFF")
