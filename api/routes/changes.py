from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_noop
from ninja import Query

from accounts.access import SignedIn
from accounts.models import AuditEntry, User
from audit.log import Action
from policies.models import Claim, Document, Policy
from quotes.models import Quote

from ..feed import START, changes_after, cursor_of
from ..routing import Operations
from ..schemas.changes import ChangePage, FeedPlace

router = Operations(tags=[gettext_noop("Changes")])
_RECORDS: dict[str, Any] = {"quote": Quote, "policy": Policy, "claim": Claim, "document": Document}
# Of all that an entry holds, only these codes leave. Its reason and its author may be the authority's own affair.
_DETAILS = ("kind", "status", "verdict", "stage")


def _types_of(numbers: set[str], user: User) -> dict[str, str]:
    return {
        number: name
        for name, model in _RECORDS.items()
        for number in model.objects.visible_to(user).filter(number__in=numbers).values_list("number", flat=True)
    }


def _change(entry: AuditEntry, record_type: str | None) -> dict[str, Any]:
    return {
        "cursor": cursor_of(entry),
        "at": entry.at,
        "action": "licence_changed" if entry.action == Action.PERMISSION_CHANGED else entry.action,
        "detail": next((str(entry.details[name]) for name in _DETAILS if name in entry.details), None),
        "type": record_type,
        "number": entry.subject,
        "url": record_type and reverse(f"api:read_{record_type}", args=[entry.subject]),
    }


@router.answers(
    "GET",
    "changes",
    ChangePage,
    gettext_noop("List what has changed"),
    description=gettext_noop("Your own acts and the authority's, oldest first. Keep “next”, and none is ever missed."),
)
def list_changes(request: SignedIn, place: Query[FeedPlace]) -> dict[str, Any]:
    cursor = place.after or START
    found = changes_after(request.user.employer.pk, cursor, place.limit + 1)
    entries = found[: place.limit]
    types = _types_of({entry.subject for entry in entries}, request.user)
    return {
        "items": [_change(entry, types.get(entry.subject)) for entry in entries],
        "next": cursor_of(entries[-1]) if entries else cursor,
        "more": len(found) > place.limit,
    }
