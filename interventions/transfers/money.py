"""The holder owes the same after a transfer as before it, and no sooner. The rest is between the two insurers."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from policies.models import Charge, Movement, PaymentKind
from policies.money.billing import charge_on, charges_of, left_of
from policies.money.paying import add_payment
from policies.money.prices import Price, billing_unit
from policies.money.rebilling import bill_movement
from policies.money.refunding import balance_on
from policies.timeline.dossier import Dossier
from policies.timeline.state import PolicyTimeline
from tariffs.engine.arithmetic import ZERO


@dataclass(frozen=True)
class Handover:
    """The price of a term's days to come. Its total is `prepaid`, `written_off` and the `instalments` together."""

    price: Price
    prepaid: Decimal
    written_off: Decimal
    instalments: list[tuple[date, Decimal]]


def _latest(unpaid: list[Charge], amount: Decimal, otherwise: date) -> list[tuple[date, Decimal]]:
    """That much of the debts, the latest first: older ones are for days that the earlier insurer covered."""
    instalments = []
    for charge in sorted(unpaid, key=lambda each: each.due_on, reverse=True):
        if part := min(charge.unpaid or ZERO, amount):
            instalments.append((charge.due_on, part))
            amount -= part
    return sorted([*instalments, (otherwise, amount)] if amount else instalments)


def hand_over(after: PolicyTimeline, movement: Movement) -> Handover:
    """Bill the transfer on the earlier policy. What a cancellation would refund goes to the new insurer instead."""
    dossier = after.dossier
    term = movement.term
    price = -Price.of(movement)
    owed_before = balance_on(dossier, term)
    unpaid = [each for each in charges_of(dossier, term) if each.unpaid]
    bill_movement(after, movement, movement.starts, [])
    prepaid = ZERO
    for refund in (each for each in dossier.charges if each.movement_id == movement.pk and each.total < 0):
        if prepaid := min(price.total, -refund.total):
            passed_on = left_of(refund).part(-prepaid, billing_unit(term))
            add_payment(refund, PaymentKind.TRANSFER, passed_on, movement.by, movement=movement)
    still_owed = min(max(owed_before - balance_on(dossier, term), ZERO), price.total - prepaid)
    written_off = price.total - prepaid - still_owed
    return Handover(price, prepaid, written_off, _latest(unpaid, still_owed, movement.starts))


def take_over(dossier: Dossier, handover: Handover, movement: Movement) -> None:
    """Bill the same price on the new policy, with what was paid or written off already settled."""
    parts: list[tuple[date, Decimal, PaymentKind | None]] = [
        (movement.starts, handover.prepaid, PaymentKind.TRANSFER),
        (movement.starts, handover.written_off, PaymentKind.WRITE_OFF),
        *((day, amount, None) for day, amount in handover.instalments),
    ]
    left = Price.of(movement)
    for day, amount, settled_by in parts:
        if not amount:
            continue
        price = left.part(amount, billing_unit(movement.term))
        left -= price
        (charge,) = charge_on(movement, price, [day])
        dossier.charges.append(charge)
        if settled_by:
            add_payment(charge, settled_by, price, movement.by, movement=movement)
