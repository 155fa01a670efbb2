"""The documents for acts that give no certificate: cancellations, reversals, refunds, write-offs and voids."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from accounts.models import User
from common.language import show_day, show_money

from ..models import Claim, ClaimEvent, Cover, Document, DocumentKind, Movement, MovementKind, Payment, PaymentKind
from ..money.prices import Price
from ..money.pricing import Ground
from . import contents
from .issuing import cover_of_charge, issue_document, issue_receipt

if TYPE_CHECKING:
    from ..timeline.planning import Plan

Row = tuple[object, object]


def _issue(
    kind: DocumentKind, cover: Cover, rows: Callable[[], Sequence[Row]], by: User | None, **links: Any
) -> Document:
    """`rows` is called in the document's language. Those with no value are left out."""

    def write() -> contents.Content:
        return contents.heading(cover) | {"rows": [[str(label), str(value)] for label, value in rows() if value]}

    return issue_document(kind, cover, write, by, **{"movement": None, **links})


def _days(first: date, last: date) -> str:
    return f"{show_day(first)} – {show_day(last)}" if first <= last else _("None")


def _money(price: Price) -> Row:
    label = _("Returned to the holder") if price.total < 0 else _("Charged to the holder")
    return label, show_money(abs(price.total), price.currency) if price.total else ""


def issue_movement_note(plan: "Plan", movements: Sequence[Movement], cover: Cover) -> Document:
    fact, policy, first = plan.fact, plan.after.policy, movements[0]
    is_cancellation = fact.kind == MovementKind.CANCELLATION
    lost_past_days = (
        fact.starts <= fact.recorded_on and plan.before.span_at(fact.starts) and not plan.after.span_at(fact.starts)
    )

    def rows() -> list[Row]:
        undone = plan.after.facts[fact.reverses - 1] if fact.reverses else None
        recorded = f"{show_day(fact.recorded_on)}, {fact.recorded_hour:%H:%M}"
        whys = (
            step.why for booking in plan.bookings for step in booking.steps if step.kind == MovementKind.CANCELLATION
        )
        return [
            (_("Act"), fact.get_kind_display()),
            (_("What is undone"), undone and f"{undone.get_kind_display()} · {show_day(undone.starts)}"),
            (_("Ground"), "ground" in first.details and Ground(first.details["ground"]).label),
            (_("First day without cover") if is_cancellation else _("In effect from"), show_day(fact.starts)),
            (_("Recorded"), recorded),
            (_("Third parties stay covered until"), lost_past_days and fact.kind != MovementKind.VOID and recorded),
            (_("Cover"), _days(policy.resumes_on or policy.starts, policy.until)),
            (_("Reason"), fact.reason),
            (
                _("Refund"),
                fact.kind in (MovementKind.CANCELLATION, MovementKind.ADJUSTMENT) and " ".join(dict.fromkeys(whys)),
            ),
            *(_money(Price.of(movement)) for movement in movements),
        ]

    kind = DocumentKind.CANCELLATION if is_cancellation or fact.kind == MovementKind.VOID else DocumentKind.NOTE
    return _issue(kind, cover, rows, fact.by, movement=first)


def issue_payment_document(payment: Payment, left: Price, by: User | None) -> Document:
    """A receipt for a payment, and a note for a write-off or a reversal. `left` is what then remains of the charge."""
    charge, undone = payment.charge, payment.reverses
    if payment.kind == PaymentKind.PAYMENT:
        return issue_receipt(charge, by, payment, left.total)

    def rows() -> list[Row]:
        return [
            (_("Act"), payment.get_kind_display()),
            (_("What is undone"), undone and f"{undone.document.get_kind_display()} {undone.document}"),
            (_("What it is for"), f"{charge.movement.get_kind_display()} · {show_day(charge.due_on)}"),
            (_("Amount"), show_money(abs(payment.total), payment.currency)),
            (_("Still to pay"), not charge.voided_by_id and show_money(abs(left.total), payment.currency)),
            (_("Recorded"), show_day(payment.day)),
            (_("Reason"), payment.reason),
        ]

    return _issue(DocumentKind.NOTE, cover_of_charge(charge), rows, by, charge=charge)


def issue_claim_note(claim: Claim, undone: ClaimEvent | None, paid: Decimal, reason: str, by: User) -> Document:
    """For a claim's void or, with `undone`, for the reversal of that event. `paid` is the change in what is paid."""

    def rows() -> list[Row]:
        return [
            (_("Act"), _("Act undone") if undone else _("Claim voided")),
            (_("Claim"), f"{claim} · {show_day(claim.occurred_on)}"),
            (_("What is undone"), undone and f"{undone.get_kind_display()} · {show_day(undone.day)}"),
            (_("Paid"), paid and show_money(paid, claim.currency)),
            (_("Recorded"), show_day(claim.jurisdiction.today())),
            (_("Reason"), reason),
        ]

    return _issue(DocumentKind.NOTE, claim.cover, rows, by)
