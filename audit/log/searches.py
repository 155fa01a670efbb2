"""The authority's staff can find anybody in their jurisdictions, so each of their searches is logged."""

from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone

from accounts.models import AuditEntry, Jurisdiction, User
from common.acts import act
from common.locks import REGISTER

from .. import log

# Paging through a search's results, or sorting them, is one search.
_SAME_SEARCH = timedelta(minutes=10)


def log_search(user: User, text: str, within: Iterable[Jurisdiction] | None = None, reason: str = "") -> None:
    """Call it before showing what was found. An insurer searches only its own customers, which is not logged."""
    if user.insurer_id or not text:
        return
    action = log.Action.PERSON_SEARCHED
    places = user.workplaces() if within is None else within
    entries = [log.entry(action, user, text, jurisdiction=place, reason=reason) for place in places]
    if not entries:
        return
    same = AuditEntry.objects.filter(subject=entries[0].subject, action=action, actor=user.username, reason=reason)
    logged = set(same.filter(at__gte=timezone.now() - _SAME_SEARCH).order_by().values_list("jurisdiction", flat=True))
    if new := [entry for entry in entries if entry.jurisdiction_id not in logged]:
        with act(REGISTER.shared):
            log.append(new)
