"""Whether what a claim has paid still fits its cover and its facts, which may both have changed since."""

from common.acts import NotAllowed

from ..models import Claim, ClaimEvent, EventKind
from .covers import rules_of
from .limits import ClaimLimits
from .state import ground_of_denial


def require_within_limits(claim: Claim, alone: bool = False) -> None:
    limits = ClaimLimits(claim, alone)
    for payment in own_payments(claim):
        limits.require_room(payment.damage, payment.third_party, payment.cover, payment.paid)


def own_payments(claim: Claim) -> list[ClaimEvent]:
    """Those of a void claim too, which come back with it."""
    return list(claim.events.filter(kind=EventKind.PAYMENT, reversal=None).select_related("third_party"))


def is_within_limits(claim: Claim, alone: bool = False) -> bool:
    try:
        require_within_limits(claim, alone)
    except NotAllowed:
        return False
    return True


def is_overpaid(claim: Claim) -> bool:
    payments = own_payments(claim)
    if not any(payment.paid for payment in payments):
        return False
    is_paid_in_full = not all(map(_is_a_share, payments))
    return bool(
        (claim.shared_fault and is_paid_in_full)
        or ground_of_denial(claim, rules_of(claim))
        or not is_within_limits(claim)
    )


def _is_a_share(payment: ClaimEvent) -> bool:
    return "share" in payment.changes or any(line["kind"] == "share" for line in payment.working)


def overpaid_mark(claim: Claim, was_overpaid: bool) -> dict[str, bool]:
    """For the `changes` of the event that made it so. Late news is recorded all the same, and flagged."""
    return {"overpaid": True} if not was_overpaid and is_overpaid(claim) else {}
