"""Writes the audit log, in the transaction of the act that it records."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.db import connection
from django.utils import timezone

from accounts.models import AuditEntry, Jurisdiction, User
from common.acts import at_the_end

from .actions import Action
from .chaining import store_entries

SYSTEM = "(system)"


def _with_figures_marked(change: dict[str, Any]) -> dict[str, Any]:
    """Once stored, a figure is text like any other, and a page could not write it in its reader's notation."""
    is_figure = isinstance(change.get("from"), Decimal) or isinstance(change.get("to"), Decimal)
    return change | {"is_figure": True} if is_figure else change


def entry(
    action: Action,
    by: User | None,
    subject: object,
    *,
    jurisdiction: Jurisdiction | None = None,
    reason: str = "",
    **details: Any,
) -> AuditEntry:
    """An entry about `subject`, filed under the subject's own insurer and jurisdiction where it has them."""
    if isinstance(details.get("changes"), list):
        details["changes"] = [_with_figures_marked(change) for change in details["changes"]]
    return AuditEntry(
        at=timezone.now(),
        actor=by.username if by else SYSTEM,
        action=action.value,
        subject=str(getattr(subject, "audit_name", subject))[:120],
        reason=reason,
        details=json.loads(json.dumps(details, default=str)),
        insurer_id=getattr(subject, "insurer_id", None),
        jurisdiction_id=jurisdiction.pk if jurisdiction else getattr(subject, "jurisdiction_id", None),
    )


def append(entries: Iterable[AuditEntry]) -> None:
    assert connection.in_atomic_block, "An audit entry shares the transaction of its act."
    at_the_end(store_entries, entries)


def record(action: Action, by: User | None, subject: object, **facts: Any) -> None:
    append([entry(action, by, subject, **facts)])
