"""The documents for acts that give no certificate: cancellations, reversals, refunds, write-offs and voids."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from accounts.models import User
from common.language import money_words, show_day, show_money
from common.period import Period

from ..models import (
    Charge,
    Claim,
    ClaimEvent,
    Cover,
    Document,
    DocumentKind,
    Movement,
    MovementKind,
    Payment,
    PaymentKind,
)
from ..money.prices import Price
from ..money.pricing import Ground, price_steps
from ..timeline.effects import balance_of
from ..timeline.state import PolicyTimeline
from . import contents
from .content_types import Note
from .issuing import cover_of_charge, issue_document, issue_receipt

if TYPE_CHECKING:
    from ..timeline.planning import Plan

Row = tuple[object, object]
_EXPLAINED = (MovementKind.CANCELLATION, MovementKind.ADJUSTMENT, MovementKind.TRANSFER)


def _issue(
    kind: DocumentKind, cover: Cover, rows: Callable[[], Sequence[Row]], by: User | None, **links: Movement | Charge
) -> Document:
    """`rows` is called in the document's language. Those with no value are left out."""

    def write() -> Note:
        return {**contents.heading(cover), "rows": [[str(label), str(value)] for label, value in rows() if value]}

    return issue_document(kind, cover, write, by, **{"movement": None, **links})


def _days(period: Period) -> str:
    return f"{show_day(period.starts)} – {show_day(period.until)}" if period.days else _("None")


def _term_rows(timeline: PolicyTimeline, movement: Movement) -> list[Row]:
    """What the movement does to its term's price, and why. It is not what changes hands: that is the balance."""
    steps = price_steps(timeline, movement.term) if movement.kind in _EXPLAINED else []
    why = next((step.why for step in steps if step.kind == MovementKind.CANCELLATION), "")
    change = _("%(amount)s less.") if movement.total < 0 else _("%(amount)s more.")
    amount = change % {"amount": money_words(abs(movement.money))} if movement.money else ""
    label = f"{_('Premium')}, {_days(Period(movement.term.quote.starts, movement.term.until))}"
    return [(label, f"{amount} {why}".strip())]


def issue_movement_note(plan: "Plan", movements: Sequence[Movement], cover: Cover) -> Document:
    fact = plan.fact
    policy = plan.after.policy
    first = movements[0]
    is_cancellation = fact.kind == MovementKind.CANCELLATION
    lost_past_days = (
        fact.starts <= fact.recorded_on and plan.before.span_at(fact.starts) and not plan.after.span_at(fact.starts)
    )

    def rows() -> list[Row]:
        undone = plan.after.facts[fact.reverses - 1] if fact.reverses else None
        recorded = f"{show_day(fact.recorded_on)}, {fact.recorded_hour:%H:%M}"
        return [
            (_("Act"), fact.get_kind_display()),
            (_("What is undone"), undone and f"{undone.get_kind_display()} · {show_day(undone.starts)}"),
            (_("Ground"), "ground" in first.details and Ground(first.details["ground"]).label),
            (_("First day without cover") if is_cancellation else _("In effect from"), show_day(fact.starts)),
            (_("Recorded"), recorded),
            (_("Third parties stay covered until"), lost_past_days and fact.kind != MovementKind.VOID and recorded),
            (_("Cover"), _days(Period(policy.resumes_on or policy.starts, policy.until))),
            (_("Reason"), fact.reason),
            *(row for movement in movements for row in _term_rows(plan.after, movement)),
            *((label, " · ".join(amounts)) for label, amounts in balance_of(plan.after.dossier).items()),
        ]

    kind = DocumentKind.CANCELLATION if is_cancellation else DocumentKind.NOTE
    return _issue(kind, cover, rows, fact.by, movement=first)


def issue_payment_document(payment: Payment, left: Price, by: User | None) -> Document:
    """A receipt for a payment, and a note for a write-off or a reversal. `left` is what then remains of the charge."""
    charge = payment.charge
    undone = payment.reverses
    if payment.kind == PaymentKind.PAYMENT:
        return issue_receipt(charge, by, payment, left.total)

    def rows() -> list[Row]:
        return [
            (_("Act"), payment.get_kind_display()),
            (_("What is undone"), undone and f"{undone.document.get_kind_display()} {undone.document}"),
            (_("What it is for"), f"{charge.movement.get_kind_display()} · {show_day(charge.due_on)}"),
            (_("Amount"), money_words(abs(payment.money))),
            (
                _("Still to pay"),
                not (charge.voided_by_id or payment.movement) and money_words(abs(left.money)),
            ),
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
