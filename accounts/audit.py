"""Writes the audit log, in the transaction of the act that it records."""

import json
from collections.abc import Iterable
from typing import Any

from django.db import connection, models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .models import AuditEntry, Jurisdiction, User

SYSTEM = "(system)"


class Action(models.TextChoices):
    DECREE_CHANGED = "decree_changed", _("Decree changed")
    DECREE_REPEALED = "decree_repealed", _("Decree repealed")
    DRAFT_STARTED = "draft_started", _("Draft started")
    DRAFT_CHANGED = "draft_changed", _("Draft changed")
    DRAFT_DISCARDED = "draft_discarded", _("Draft discarded")
    FINDING_ACCEPTED = "finding_accepted", _("Finding accepted")
    VERSION_SUBMITTED = "version_submitted", _("Sent for review")
    VERSION_RETURNED = "version_returned", _("Returned to draft")
    VERSION_PUBLISHED = "version_published", _("Version published")
    SETTING_CHANGED = "setting_changed", _("Reference data changed")
    PERMISSION_CHANGED = "permission_changed", _("Permissions changed")
    QUOTE_FILED = "quote_filed", _("Quote filed")
    POLICY_ISSUED = "policy_issued", _("Policy issued")
    DOCUMENT_PRINTED = "document_printed", _("Document printed")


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
    sequence, digest = AuditEntry.objects.values_list("sequence", "digest").first() or (0, "")
    chained = []
    for new in entries:
        new.sequence = sequence = sequence + 1
        new.digest = digest = new.digest_after(digest)
        chained.append(new)
    AuditEntry.objects.bulk_create(chained)


def record(action: Action, by: User | None, subject: object, **facts: Any) -> None:
    append([entry(action, by, subject, **facts)])
