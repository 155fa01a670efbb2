"""Payments, whole or in part, write-offs, and their reversal."""

from datetime import date, timedelta
from decimal import Decimal

from django.db.models import QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from audit import log
from common.acts import NotAllowed, require_reason
from common.language import money_words, show_day, show_money
from common.money import Money

from ..documents.notes import issue_payment_document
from ..models import Charge, ChargeState, Document, Payment, PaymentKind
from ..timeline.dossier import Dossier, dossier_of
from ..timeline.index import update_charges
from ..timeline.state import PolicyTimeline
from .billing import bill, ends_early, left_of
from .prices import Price, billing_unit

# A deposit may come before the policy, but not by more than this.
EARLIEST_PAYMENT = timedelta(days=90)
_LOGGED_AS = {
    PaymentKind.PAYMENT: log.Action.PREMIUM_PAID,
    PaymentKind.WRITE_OFF: log.Action.DEBT_WRITTEN_OFF,
    PaymentKind.TRANSFER: log.Action.POLICY_TRANSFERRED,
    PaymentKind.REVERSAL: log.Action.PAYMENT_REVERSED,
}


def in_arrears(charges: QuerySet[Charge], today: date) -> QuerySet[Charge]:
    return charges.filter(unpaid__isnull=False, due_on__lt=today)


def _as_it_stands(charge: Charge) -> tuple[Dossier, Charge]:
    dossier = dossier_of(charge.policy)
    return dossier, next(each for each in dossier.charges if each.pk == charge.pk)


def add_payment(charge: Charge, kind: PaymentKind, price: Price, by: User | None, **facts: object) -> Payment:
    owners = {name: getattr(charge, name) for name in ("insurer", "jurisdiction", "policy", "currency")}
    payment = Payment(**owners, **price.values(), charge=charge, kind=kind, by=by, **facts)
    payment.day = payment.day or charge.jurisdiction.today()
    payment.document = issue_payment_document(payment, left_of(charge) - price, by)
    payment.save()
    log.record(_LOGGED_AS[kind], by, charge.policy, reason=payment.reason, payment=payment.pk, seal=log.seal(payment))
    charge.refresh_from_db(fields=["payments"])
    prefetch_related_objects([charge], "payments")
    return payment


def require_amount(amount: Decimal, most: Money, unit: Decimal) -> None:
    if not 0 < amount <= most.amount:
        raise NotAllowed(_("Enter an amount above zero, up to %(most)s.") % {"most": money_words(most)}, "amount")
    if amount != most.amount and amount % unit:
        raise NotAllowed(_("Enter a multiple of %(unit)s.") % {"unit": show_money(unit, most.currency)}, "amount")


def _part_of(charge: Charge, amount: Decimal | None) -> Price:
    """`amount` has no sign. With none, it is all that is left."""
    if charge.state != ChargeState.DUE:
        raise NotAllowed(_("This amount is no longer due."))
    left = left_of(charge)
    unit = billing_unit(charge.movement.term)
    if amount is None:
        return left
    require_amount(amount, abs(left.money), unit)
    return left.part(amount.copy_sign(left.total), unit)


@insurers_act
def record_payment(
    charge: Charge, paid_on: date, by: User, method: str = "", amount: Decimal | None = None
) -> Document:
    """Record an instalment or a refund as paid, and give its receipt. Recording it again gives the same receipt."""
    dossier, current = _as_it_stands(charge)
    if current.state == ChargeState.PAID and amount is None and current.receipt:
        charge.refresh_from_db()
        return current.receipt
    price = _part_of(current, amount)
    today = current.jurisdiction.today()
    opening = dossier.movements_of(current.movement.term)[0]
    earliest = min(opening.term.starts, opening.booked_on) - EARLIEST_PAYMENT
    if paid_on > today:
        raise NotAllowed(_("That day is still to come."), "paid_on")
    if paid_on < earliest:
        days = {"first": show_day(earliest), "last": show_day(today)}
        raise NotAllowed(_("Choose a day from %(first)s to %(last)s.") % days, "paid_on")
    payment = add_payment(current, PaymentKind.PAYMENT, price, by, day=paid_on, method=method)
    update_charges(dossier)
    charge.refresh_from_db()
    return payment.document


@insurers_act
def write_off(charge: Charge, by: User, reason: str, amount: Decimal | None = None) -> Document:
    """Give up a debt, or part of it. The premium stays written, and the cover stays."""
    require_reason(reason)
    dossier, current = _as_it_stands(charge)
    price = _part_of(current, amount)
    if price.total <= 0:
        raise NotAllowed(_("Only what the holder owes can be written off."))
    payment = add_payment(current, PaymentKind.WRITE_OFF, price, by, reason=reason)
    update_charges(dossier)
    return payment.document


def undo_payment(payment: Payment, by: User | None, reason: str, **facts: object) -> Payment:
    price = -Price.of(payment)
    return add_payment(payment.charge, PaymentKind.REVERSAL, price, by, reverses=payment, reason=reason, **facts)


@insurers_act
def reverse_payment(charge: Charge, by: User, reason: str, payment: Payment | None = None) -> Document:
    """Void a receipt or a write-off, by default the charge's latest, so that its amount is owed again."""
    require_reason(reason)
    dossier, current = _as_it_stands(charge)
    standing = [each for each in current.standing_payments if payment in (None, each) and not each.came_with_transfer]
    if not standing:
        raise NotAllowed(_("There is no such payment to undo."))
    reversal = undo_payment(standing[-1], by, reason)
    term = current.movement.term
    last = dossier.movements_of(term)[-1]
    if current.voided_by_id or ends_early(PolicyTimeline(dossier), term):
        bill(dossier, last, current.due_on, as_one_balance=True)
    update_charges(dossier)
    return reversal.document
