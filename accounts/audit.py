"""Writes the audit log, in the transaction of the act that it records."""

import hashlib
import json
from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Context, Decimal
from typing import Any

from django.db import connection, models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.acts import at_the_end

from .chaining import LENGTH as LENGTH
from .chaining import store_entries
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
    VERSION_WITHDRAWN = "version_withdrawn", _("Version withdrawn or replaced")
    SETTING_CHANGED = "setting_changed", _("Reference data changed")
    PERMISSION_CHANGED = "permission_changed", _("Permissions changed")
    QUOTE_FILED = "quote_filed", _("Quote filed")
    QUOTE_REVIEWED = "quote_reviewed", _("Step in the review of a quote")
    OFFER_MADE = "offer_made", _("Offer made")
    LOADING_FILED = "loading_filed", _("Expense loading filed")
    LOADING_DECIDED = "loading_decided", _("Expense loading decided")
    POLICY_ISSUED = "policy_issued", _("Policy issued")
    POLICY_ENDORSED = "policy_endorsed", _("Policy endorsed")
    POLICY_RENEWED = "policy_renewed", _("Policy renewed")
    POLICY_CANCELLED = "policy_cancelled", _("Policy cancelled")
    BOOK_IMPORTED = "book_imported", _("Step in the import of existing policies")
    DOUBLE_COVER = "double_cover", _("Double cover found or settled")
    POLICY_TRANSFERRED = "policy_transferred", _("Policy transferred")
    PORTFOLIO_TRANSFER = "portfolio_transfer", _("Step in the transfer of a portfolio")
    REFUND_ORDERED = "refund_ordered", _("Refund ordered, or the order undone")
    NOTICE_GIVEN = "notice_given", _("Notice of non-renewal given")
    THEFT_REPORTED = "theft_reported", _("Theft reported")
    PREMIUM_PAID = "premium_paid", _("Premium paid")
    PAYMENT_REVERSED = "payment_reversed", _("Payment undone")
    DEBT_WRITTEN_OFF = "debt_written_off", _("Debt written off")
    ACT_REVERSED = "act_reversed", _("Act undone")
    VOID_REQUESTED = "void_requested", _("Voiding requested")
    VOID_DECIDED = "void_decided", _("Voiding decided")
    RECORDS_MERGED = "records_merged", _("Records merged")
    RECORDS_SPLIT = "records_split", _("Records set apart")
    CLAIM_CHANGED = "claim_changed", _("Claim changed")
    HISTORY_LOOKED_UP = "history_looked_up", _("Claims history looked up")
    PERSON_SEARCHED = "person_searched", _("Search for a person")
    PERSON_EXPORTED = "person_exported", _("A person's data exported")
    COVER_LOOKED_UP = "cover_looked_up", _("Cover looked up")
    VEHICLES_CHECKED = "vehicles_checked", _("Register of vehicles checked")
    VEHICLES_DELETED = "vehicles_deleted", _("Register of vehicles deleted")
    HISTORY_DECLARED = "history_declared", _("Earlier history declared")
    HISTORY_DECIDED = "history_decided", _("Declared history decided")
    DOCUMENT_ISSUED = "document_issued", _("Document issued")
    DOCUMENT_PRINTED = "document_printed", _("Document printed")
    MAILING_QUEUED = "mailing_queued", _("Document queued for e-mail")
    MAILING_SENT = "mailing_sent", _("Document sent by e-mail")
    MAILING_FAILED = "mailing_failed", _("Document could not be sent by e-mail")
    WINDSCREEN_PRINTED = "windscreen_printed", _("Windscreen certificate printed")
    RETURN_SUBMITTED = "return_submitted", _("Return submitted")
    RETURN_DECIDED = "return_decided", _("Return accepted or queried")
    LEVY_SETTLED = "levy_settled", _("Levy settled")
    RESERVE_RECORDED = "reserve_recorded", _("Stabilisation reserve recorded")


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


def seal(record: models.Model) -> str:
    """A digest of a frozen row, to log with its act. Empty fields are left out, so adding one breaks no seal."""
    return hashlib.sha256(seal_text(record).encode()).hexdigest()


def seal_text(record: models.Model) -> str:
    values = {field.attname: getattr(record, field.attname) for field in record._meta.concrete_fields}
    filled = {name: value for name, value in values.items() if value}
    return json.dumps(filled, sort_keys=True, default=_canonical)


def sealed(record: models.Model) -> dict[str, str]:
    """The facts to log with an act after which `record` never changes, so that verify_register checks it."""
    return {"record": f"{record._meta.label_lower}:{record.pk}", "seal": seal(record)}


def _canonical(value: object) -> str:
    if isinstance(value, Decimal):
        return format(value.normalize(Context(prec=80)), "f")
    return value.astimezone(UTC).isoformat() if isinstance(value, datetime) else str(value)


def append(entries: Iterable[AuditEntry]) -> None:
    assert connection.in_atomic_block, "An audit entry shares the transaction of its act."
    at_the_end(store_entries, entries)


def record(action: Action, by: User | None, subject: object, **facts: Any) -> None:
    append([entry(action, by, subject, **facts)])
