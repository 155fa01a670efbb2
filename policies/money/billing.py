"""Keeps what is charged equal to what is booked, and derives from charges and payments what is owed."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from common.batches import add_all
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import add_months

from ..models import Charge, ChargeState, Movement, Payment, PaymentKind, Term
from ..timeline.dossier import Dossier
from ..timeline.state import PolicyTimeline
from .prices import Price, count_of_instalments, instalments, is_monthly, money_unit, months_of
from .pricing import month_starts

_NO_PAYMENTS = Payment.objects.none()


def charge(movement: Movement, price: Price, count: int = 1) -> list[Charge]:
    """Make `price` due, in instalments spread evenly over the term."""
    months = months_of(movement.quote)
    return charge_on(movement, price, [add_months(movement.starts, n * months // count) for n in range(count)])


def instalment_count(movement: Movement) -> int:
    return count_of_instalments(movement.quote)


def charge_on(movement: Movement, price: Price, days: Sequence[date]) -> list[Charge]:
    if not price:
        return []
    shares = instalments(price, len(days), money_unit(movement.term))
    added = add_all(
        Charge(
            **{name: getattr(movement, name) for name in ("insurer", "jurisdiction", "policy", "currency")},
            **share.values(),
            movement=movement,
            position=position,
            count=len(days),
            due_on=day,
            unpaid=share.total if share.total > 0 else None,
        )
        for position, (day, share) in enumerate(zip(days, shares, strict=True), 1)
    )
    for each in added:
        # What prefetching would leave, without its query.
        vars(each)["_prefetched_objects_cache"] = {"payments": _NO_PAYMENTS}
    return added


def charges_of(dossier: Dossier, term: Term) -> list[Charge]:
    return [each for each in dossier.charges if each.movement.term_id == term.pk]


def is_settled_elsewhere(charge: Charge) -> bool:
    """It belongs to a term that was imported, and was dealt with outside the register. It has no receipt here."""
    return bool(charge.due_on.isoformat() <= charge.movement.details.get("settled_until", ""))


def left_of(charge: Charge) -> Price:
    if is_settled_elsewhere(charge):
        return Price(currency=charge.currency)
    return Price.of(charge) - Price.total_of(charge.payments.all())


def uncharged(dossier: Dossier, term: Term) -> Price:
    """What is booked on the term and stands in no charge. Of a void charge, only what was paid still counts."""
    charged = [
        Price.total_of(each.payments.all()) if each.voided_by_id else Price.of(each)
        for each in charges_of(dossier, term)
    ]
    return Price.total_of(dossier.movements_of(term)) - Price.sum(charged)


def _is_due(charge: Charge) -> bool:
    return _state(charge) == ChargeState.DUE


def _void(charge: Charge, movement: Movement | None) -> None:
    charge.voided_by = movement
    charge.save(update_fields=["voided_by"])


def take_back_charges(dossier: Dossier, undone: Movement, reversal: Movement) -> None:
    """Void what a movement charged and nobody has paid. If that is all of it, what it voided is due again."""
    own = [each for each in dossier.charges if each.movement_id == undone.pk]
    untouched = [each for each in own if not each.voided_by_id and not each.standing_payments]
    for each in untouched:
        _void(each, reversal)
    if len(untouched) == len(own):
        for each in dossier.charges:
            if each.voided_by_id == undone.pk:
                _void(each, None)


def ends_early(timeline: PolicyTimeline, term: Term) -> bool:
    """Whether it is undone or cut short."""
    return term not in timeline.terms or bool(timeline.cancellation and timeline.cancellation.starts <= term.until)


def _day_owed(balance: Decimal, debts: list[tuple[date, Decimal]], latest: date) -> date:
    """What is left of earlier debts keeps their day, so that ending a policy in the future does not put it off."""
    owed = ZERO
    for day, amount in sorted(debts):
        owed += amount
        if 0 < balance <= owed:
            return min(day, latest)
    return latest


def bill(dossier: Dossier, movement: Movement, due_on: date, as_one_balance: bool) -> None:
    """Charge whatever the movement's term has booked and not charged.

    With `as_one_balance`, what is still due and what is given back become one amount, owed one way or the other.
    """
    term = movement.term
    days = [due_on]
    price = uncharged(dossier, term)
    if as_one_balance:
        due = [each for each in charges_of(dossier, term) if _is_due(each)]
        if price or len({each.total > 0 for each in due}) > 1:
            debts = [(each.due_on, left_of(each).total) for each in due if each.total > 0]
            for each in due:
                _void(each, movement)
            price = uncharged(dossier, term)
            days = [_day_owed(price.total, debts, due_on)]
    elif is_monthly(term.quote):
        days += [first for first in month_starts(term) if first > due_on]
    dossier.charges += charge_on(movement, price, days)


def _state(charge: Charge) -> ChargeState:
    standing = charge.standing_payments
    if charge.voided_by_id:
        return ChargeState.VOID
    if is_settled_elsewhere(charge):
        return ChargeState.PAID
    if not standing or left_of(charge).total:
        return ChargeState.DUE
    is_written_off = any(payment.kind == PaymentKind.WRITE_OFF for payment in standing)
    return ChargeState.WRITTEN_OFF if is_written_off else ChargeState.PAID


def _unpaid(dossier: Dossier) -> dict[int, Decimal]:
    """A refund that is due is set against its own term's debts: the one due with it, earlier ones, then later ones."""
    left = {each.pk: left_of(each).total if _is_due(each) else ZERO for each in dossier.charges}
    for refund in (each for each in dossier.charges if left[each.pk] < 0):
        debts = [each for each in charges_of(dossier, refund.movement.term) if left[each.pk] > 0]
        for debt in sorted(debts, key=lambda each: (each.due_on > refund.due_on, abs(each.due_on - refund.due_on))):
            set_off = min(left[debt.pk], -left[refund.pk])
            left[debt.pk] -= set_off
            left[refund.pk] += set_off
    return {pk: amount for pk, amount in left.items() if amount > 0}


def derived_charges(dossier: Dossier) -> Iterator[tuple[Charge, dict[str, Any]]]:
    """Each charge, with what its changing columns have to hold."""
    unpaid = _unpaid(dossier)
    for each in dossier.charges:
        state = _state(each)
        last = each.standing_payments[-1] if state == ChargeState.PAID and each.standing_payments else None
        paid = {"paid_on": last and last.day, "method": last.method if last else ""}
        yield each, {"state": state, "unpaid": unpaid.get(each.pk), **paid}
