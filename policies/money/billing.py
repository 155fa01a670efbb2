"""Keeps what is charged equal to what is booked, and derives from charges and payments what is owed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import prefetch_related_objects

from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import add_months

from ..models import Charge, ChargeState, Movement, PaymentKind, Term
from ..timeline.dossier import Dossier
from .prices import Price, count_of_instalments, instalments, is_monthly, money_unit, months_of
from .pricing import month_starts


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
    added = Charge.objects.bulk_create(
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
    prefetch_related_objects(added, "payments")
    return added


def charges_of(dossier: Dossier, term: Term) -> list[Charge]:
    return [each for each in dossier.charges if each.movement.term_id == term.pk]


def left_of(charge: Charge) -> Price:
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


def bill(dossier: Dossier, movement: Movement, due_on: date, as_one_balance: bool) -> None:
    """Charge whatever the movement's term has booked and not charged.

    With `as_one_balance`, what is still due and what is given back become one amount, owed one way or the other.
    """
    term, days = movement.term, [due_on]
    if as_one_balance:
        due = [each for each in charges_of(dossier, term) if _is_due(each)]
        if uncharged(dossier, term) or len({each.total > 0 for each in due}) > 1:
            for each in due:
                _void(each, movement)
    elif is_monthly(term.quote):
        days += [first for first in month_starts(term) if first > due_on]
    dossier.charges += charge_on(movement, uncharged(dossier, term), days)


def _state(charge: Charge) -> ChargeState:
    standing = charge.standing_payments
    if charge.voided_by_id:
        return ChargeState.VOID
    if not standing or left_of(charge).total:
        return ChargeState.DUE
    is_written_off = any(payment.kind == PaymentKind.WRITE_OFF for payment in standing)
    return ChargeState.WRITTEN_OFF if is_written_off else ChargeState.PAID


def derived_charges(dossier: Dossier) -> Iterator[tuple[Charge, dict[str, Any]]]:
    """Each charge, with what its changing columns have to hold."""
    left = {each.pk: left_of(each).total if _is_due(each) else ZERO for each in dossier.charges}
    refunds: dict[str, Decimal] = defaultdict(Decimal)
    for each in dossier.charges:
        refunds[each.currency] += max(-left[each.pk], ZERO)
    for each in sorted(dossier.charges, key=lambda charge: (charge.due_on, charge.pk)):
        owed, state = max(left[each.pk], ZERO), _state(each)
        set_off = min(owed, refunds[each.currency])
        refunds[each.currency] -= set_off
        last = each.standing_payments[-1] if state == ChargeState.PAID else None
        paid = {"paid_on": last and last.day, "method": last.method if last else ""}
        yield each, {"state": state, "unpaid": (owed - set_off) or None, **paid}
