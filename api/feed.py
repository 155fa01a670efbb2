"""What changed for an insurer, read from the audit log, whose entries become visible in the order of their numbers."""

import base64
from operator import attrgetter

from django.db.models import Max, Min, Q
from django.utils.translation import gettext as _

from accounts.audit import Action
from accounts.chaining import chain_some
from accounts.models import AuditEntry, Licence

from .errors import ApiError

# The cursor of a feed that is still empty.
START = "start"
_DIGEST_KEPT = 16
_OF_TARIFFS = (Action.VERSION_PUBLISHED, Action.VERSION_WITHDRAWN, Action.DECREE_REPEALED)
_READINGS = (Action.HISTORY_LOOKED_UP, Action.DOCUMENT_PRINTED, Action.WINDSCREEN_PRINTED)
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
    pages = (entries.filter(sequence__range=(first, head)).order_by("sequence")[:most] for entries in sources)
    return sorted((entry for page in pages for entry in page), key=attrgetter("sequence"))[:most]
