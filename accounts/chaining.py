"""Gives the log's entries their numbers and digests, without making one act wait for another.

An act that finds the chain free as it ends adds its entries to it. One that does not stores them as waiting, and
whoever has the chain next adds those first. Entries therefore become visible in the order of their numbers.
"""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Exists

from common.acts import act
from common.locks import REGISTER, Lock, Rank, take_if_free
from common.models import count_on

from .models import AuditEntry, WaitingEntries

# The counter of the entries written, by which a missing last entry shows.
LENGTH = "(log)"
CHAIN = Lock(Rank.LOG)
# A sale does not chain another insurer's whole batch on its way out.
_MOST_FOR_OTHERS = 50


def store_entries(entries: Sequence[AuditEntry]) -> None:
    if entries and not (take_if_free(CHAIN) and _extend(entries, max(_MOST_FOR_OTHERS, 2 * len(entries)))):
        WaitingEntries.of(list(entries)).save()


def chain_waiting() -> None:
    """For the log's readers and the worker. It returns at once if an act has the chain."""
    while WaitingEntries.objects.exists():
        with transaction.atomic():
            if not (take_if_free(REGISTER.shared) and take_if_free(CHAIN)):
                return
            with act(CHAIN):
                _extend([], None)


def _extend(own: Sequence[AuditEntry], most_for_others: int | None) -> bool:
    """False if too many wait before `own`."""
    newest = AuditEntry.objects.annotate(others_wait=Exists(WaitingEntries.objects.all()))
    sequence, digest, others_wait = newest.values_list("sequence", "digest", "others_wait").first() or (0, "", True)
    waiting = list(WaitingEntries.objects.order_by("pk")[: _MOST_FOR_OTHERS + 1]) if others_wait else []
    if most_for_others is not None and sum(len(each.content) for each in waiting) > most_for_others:
        return False
    if own and len(waiting) > _MOST_FOR_OTHERS:
        return False
    entries = [*(entry for each in waiting for entry in each.entries()), *own]
    for new in entries:
        new.sequence = sequence = sequence + 1
        new.digest = digest = new.digest_after(digest)
    AuditEntry.objects.bulk_create(entries)
    count_on(LENGTH, len(entries))
    if waiting:
        WaitingEntries.objects.filter(pk__in=[each.pk for each in waiting]).delete()
    return True
