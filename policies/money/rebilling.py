"""Bills a movement on a term that has charges already, some of which may be paid or written off."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from ..models import Charge, Movement, Payment, PaymentKind
from ..timeline.state import PolicyTimeline
from .billing import bill, charges_of, ends_early, left_of, take_back_charges, uncharged
from .paying import add_payment, undo_payment
from .prices import Price, billing_unit


def _write_offs(charges: Sequence[Charge]) -> Iterator[Payment]:
    return (each for charge in charges for each in charge.standing_payments if each.kind == PaymentKind.WRITE_OFF)


def _undo(write_off: Payment, movement: Movement) -> None:
    undo_payment(write_off, movement.by, _("The premium has changed."), movement=movement)


def _write_off_again(charge: Charge, most: Decimal, movement: Movement, reason: str) -> None:
    left = left_of(charge)
    if left.total > 0 and not charge.voided_by_id:
        price = left.part(min(left.total, most), billing_unit(movement.term))
        add_payment(charge, PaymentKind.WRITE_OFF, price, movement.by, reason=reason, movement=movement)


def _take_back(timeline: PolicyTimeline, undone: Movement, reversal: Movement) -> None:
    """The charges and write-offs become what they were before that movement, so far as nothing was paid since."""
    charges = charges_of(timeline.dossier, reversal.term)
    caused = [each for charge in charges for each in charge.payments.all() if each.movement_id == undone.pk]
    for write_off in [each for each in _write_offs(charges) if each in caused]:
        _undo(write_off, reversal)
    take_back_charges(timeline.dossier, undone, reversal)
    for payment in caused:
        if payment.reverses:
            _write_off_again(payment.charge, -payment.total, reversal, payment.reverses.reason)


def bill_movement(timeline: PolicyTimeline, movement: Movement, due_on: date, undone: Sequence[Movement]) -> None:
    """A refund goes first against what was written off: money that never came in is not paid out."""
    dossier = timeline.dossier
    term = movement.term
    for each in undone:
        _take_back(timeline, each, movement)
    written_off = list(_write_offs(charges_of(dossier, term))) if uncharged(dossier, term).total < 0 else []
    for write_off in written_off:
        _undo(write_off, movement)
    bill(dossier, movement, due_on, as_one_balance=bool(written_off) or ends_early(timeline, term))
    if written_off and dossier.charges[-1].movement == movement:
        _write_off_again(dossier.charges[-1], Price.total_of(written_off).total, movement, written_off[-1].reason)
