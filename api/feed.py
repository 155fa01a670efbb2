"""What changed for an insurer, read from the audit log, whose entries become visible in the order of their numbers."""

import base64
from collections.abc import Iterator
from itertools import islice
from operator import attrgetter

from django.db.models import Exists, Max, Min, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from accounts.models import AuditEntry, Licence
from audit.log import Action
from audit.log.chaining import chain_some
from policies.models import Movement, MovementKind, Payment, PaymentKind

from .errors import ApiError

# The cursor of a feed that is still empty.
START = "start"
_DIGEST_KEPT = 16
_OF_TARIFFS = (Action.VERSION_PUBLISHED, Action.VERSION_WITHDRAWN, Action.DECREE_REPEALED)
_READINGS = (Action.HISTORY_LOOKED_UP, Action.DOCUMENT_PRINTED, Action.WINDSCREEN_PRINTED)
_OF_HANDOVERS = (Action.POLICY_TRANSFERRED, Action.PAYMENT_REVERSED)
# A key acts as a clerk, who does not see the team's accounts. Only a licence's name has this mark in it.
_OF_ACCOUNTS = Q(action=Action.PERMISSION_CHANGED) & ~Q(subject__contains=" · ")


def cursor_of(entry: AuditEntry) -> str:
    """It names the entry by its record and digest. Its number would betray how much business others do."""
    return base64.urlsafe_b64encode((entry.digest[:_DIGEST_KEPT] + entry.subject).encode()).decode().rstrip("=")


def _sequence_of(cursor: str, insurer_id: int) -> int:
    """After an older backup is restored, a cursor of the lost entries is refused, and so cannot skip new ones."""
    try:
        text = base64.urlsafe_b64decode(cursor + "==").decode().replace("\0", "")
    except ValueError:
        text = ""
    named = AuditEntry.objects.filter(subject=text[_DIGEST_KEPT:], digest__startswith=text[:_DIGEST_KEPT]).order_by()
    for entry in named.only("digest", "subject", "insurer", "action") if len(text) >= _DIGEST_KEPT else ():
        if entry.insurer_id == insurer_id or entry.action in _OF_TARIFFS:
            return entry.sequence
    raise ApiError("invalid", _("This is no place in your feed. Send a “next” that it gave, or start again."), "after")


def _keys(entries: list[AuditEntry], name: str) -> list[int]:
    return [entry.details[name] for entry in entries if name in entry.details]


def _further_movements(entries: list[AuditEntry]) -> set[int]:
    """An act books a movement on each term that it touches. The first of them stands for the act."""
    earlier = Movement.objects.filter(policy=OuterRef("policy"), pk__lt=OuterRef("pk"), kind=OuterRef("kind"))
    of_one_fact = Exists(earlier.filter(fact_seal=OuterRef("fact_seal")).exclude(fact_seal=""))
    of_one_takeover = Q(Exists(earlier), kind=MovementKind.TAKEOVER)
    further = Movement.objects.filter(of_one_fact | of_one_takeover, pk__in=_keys(entries, "movement"))
    return set(further.values_list("pk", flat=True))


def _handed_over(entries: list[AuditEntry]) -> set[int]:
    """The premium that passes between two insurers is part of the transfer, or of its undoing."""
    between_insurers = Q(kind=PaymentKind.TRANSFER) | Q(reverses__kind=PaymentKind.TRANSFER)
    return set(Payment.objects.filter(between_insurers, pk__in=_keys(entries, "payment")).values_list("pk", flat=True))


def _told_once(entries: QuerySet[AuditEntry], first: int, last: int, size: int) -> Iterator[AuditEntry]:
    """The log has an entry for each row that an act stores, where the feed has one for the act."""
    while page := list(entries.filter(sequence__range=(first, last)).order_by("sequence")[:size]):
        movements = _further_movements([entry for entry in page if "kind" in entry.details])
        payments = _handed_over([entry for entry in page if entry.action in _OF_HANDOVERS])
        for entry in page:
            if entry.details.get("movement") not in movements and entry.details.get("payment") not in payments:
                yield entry
        if len(page) < size:
            return
        first = page[-1].sequence + 1


def changes_after(insurer_id: int, cursor: str, most: int) -> list[AuditEntry]:
    """Oldest first. The feed begins with the insurer's first entry."""
    chain_some()
    # Read first, so that the two lists below end at the same entry.
    head = AuditEntry.objects.aggregate(last=Max("sequence"))["last"] or 0
    own = AuditEntry.objects.filter(insurer=insurer_id)
    if cursor == START:
        first = own.aggregate(first=Min("sequence"))["first"] or head + 1
    else:
        first = _sequence_of(cursor, insurer_id) + 1
    licensed = Licence.objects.filter(insurer=insurer_id).values("jurisdiction")
    sources = (
        own.exclude(action__in=_READINGS).exclude(_OF_ACCOUNTS),
        AuditEntry.objects.filter(action__in=_OF_TARIFFS, jurisdiction__in=licensed),
    )
    pages = (islice(_told_once(entries, first, head, most), most) for entries in sources)
    return sorted((entry for page in pages for entry in page), key=attrgetter("sequence"))[:most]
