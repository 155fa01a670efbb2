"""Takes one policy back: the new one is undone, and the earlier one has its days, debts and certificate again."""

from accounts.models import User
from policies.models import Payment, PaymentKind, Policy
from policies.money.paying import undo_payment
from policies.timeline.dossier import Dossier, dossier_of
from policies.timeline.reversing import undo_order
from policies.timeline.state import PolicyTimeline


def _standing_payments(dossier: Dossier) -> list[Payment]:
    return [payment for charge in dossier.charges for payment in charge.standing_payments]


def is_in_use(successor: PolicyTimeline) -> bool:
    """Whether anything stands on it beyond what the transfer brought, which taking it back would lose."""
    brought = [fact for fact in successor.facts if "carried" in fact.details]
    has_own_payments = any(payment.movement_id is None for payment in _standing_payments(successor.dossier))
    return successor.standing != brought or has_own_payments or bool(successor.dossier.standing_claims)


def return_policy(policy: Policy, successor: PolicyTimeline, by: User, reason: str) -> None:
    """Call it within an act that holds both insurers' locks, for a successor that is not in use."""
    for payment in _standing_payments(successor.dossier):
        undo_payment(payment, by, reason)
    undo_order(successor, successor.facts[0], by, reason)
    earlier = PolicyTimeline(dossier_of(policy))
    assert earlier.transfer is not None, "Only this undoes a transfer."
    handed_over = {movement.pk for movement in earlier.dossier.booked_by(earlier.transfer)}
    for payment in _standing_payments(earlier.dossier):
        if payment.kind == PaymentKind.TRANSFER and payment.movement_id in handed_over:
            undo_payment(payment, by, reason)
    undo_order(earlier, earlier.transfer, by, reason)
