"""Gives the log's entries their numbers and digests, without making one act wait for another.

An act that finds the chain free as it ends adds its entries to it. One that does not stores them as waiting, and
whoever has the chain next adds those first. So an act never precedes one whose work it saw, and entries become
visible in the order of their numbers.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import F, Q

from accounts.models import AuditEntry, WaitingEntry
from common.at_once import act_at_once
from common.inserts import insert
from common.locks import Busy, Lock, Rank, take_if_free
from common.models import Counter

# The counter of the entries written, by which a missing last entry shows.
LENGTH = "(log)"
CHAIN = Lock(Rank.LOG)
# A sale does not chain another insurer's whole batch on its way out.
MOST_FOR_OTHERS = 50
CHAINED_AT_ONCE = 500
# One statement, since every act pays for it.
_COUNT_AND_READ_HEAD = """
INSERT INTO common_counter (series, last) VALUES (%s, %s)
ON CONFLICT (series) DO UPDATE SET last = common_counter.last + excluded.last
RETURNING
    COALESCE((SELECT MAX(sequence) FROM accounts_auditentry), 0),
    COALESCE((SELECT digest FROM accounts_auditentry ORDER BY sequence DESC LIMIT 1), ''),
    (SELECT MIN(id) FROM accounts_waitingentry) IS NOT NULL"""


class _Head(NamedTuple):
    sequence: int
    digest: str
    others_wait: bool


def store_entries(entries: Sequence[AuditEntry]) -> None:
    """The last work of the act that they record."""
    if entries and not (take_if_free(CHAIN) and _chain_in_turn(entries)):
        WaitingEntry.objects.bulk_create(map(WaitingEntry.of, entries))


def _chain_in_turn(own: Sequence[AuditEntry]) -> bool:
    """False if too many wait before `own`. It then chains more than it leaves, so the queue shrinks with no worker."""
    head = _count_and_read_head(len(own))
    most = max(MOST_FOR_OTHERS, 2 * len(own))
    waiting = _oldest_waiting(most) if head.others_wait else []
    is_our_turn = len(waiting) < most
    chained = _extend(head, waiting, own if is_our_turn else ())
    if chained != len(own):
        Counter.objects.filter(series=LENGTH).update(last=F("last") + (chained - len(own)))
    return is_our_turn


def chain_some() -> bool:
    """For the log's readers. It waits for nobody, and gives whether it is worth calling again."""
    with suppress(Busy):
        if WaitingEntry.objects.exists():
            with act_at_once(CHAIN):
                waiting = _oldest_waiting(CHAINED_AT_ONCE)
                return _extend(_count_and_read_head(len(waiting)), waiting) == CHAINED_AT_ONCE
    return False


def chain_waiting() -> None:
    """For the worker."""
    while chain_some():
        pass


def _count_and_read_head(count: int) -> _Head:
    """Never in the statement that takes the lock, which would not see what the last holder has just committed."""
    with connection.cursor() as cursor:
        cursor.execute(_COUNT_AND_READ_HEAD, [LENGTH, count])
        return _Head(*cursor.fetchone())


def _oldest_waiting(most: int) -> list[WaitingEntry]:
    return list(WaitingEntry.objects.order_by("pk")[:most])


def _extend(head: _Head, waiting: Sequence[WaitingEntry], own: Sequence[AuditEntry] = ()) -> int:
    entries = [*(each.as_entry() for each in waiting), *own]
    digest = head.digest
    for sequence, entry in enumerate(entries, head.sequence + 1):
        entry.sequence = sequence
        entry.digest = digest = entry.digest_after(digest)
    insert(AuditEntry, entries)
    if waiting:
        WaitingEntry.objects.filter(pk__in=[each.pk for each in waiting]).delete()
    return len(entries)


def logged_details(action: str, *conditions: Q, **filters: Any) -> dict[str, Any]:
    """The details of each subject's first such entry, chained or waiting. Call it within a snapshot."""
    details: dict[str, Any] = {}
    for model in (WaitingEntry, AuditEntry):
        entries = model._default_manager.filter(*conditions, action=action, **filters)
        details.update(entries.order_by("-pk").values_list("subject", "details"))
    return details
