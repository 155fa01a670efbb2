"""What the authority has ordered on a policy, such as its transfer, is not for an insurer to change or undo."""

from django.utils.translation import gettext as _

from common.acts import NotAllowed

from ..models import Fact, MovementKind
from .state import PolicyTimeline

# Among the details of a fact that the authority ordered, and of the reversal by which it takes the order back.
ORDERED = {"ordered": True}
# They change no day of cover and no risk, so the insurer that a policy has left can still record and undo them.
AFTER_A_TRANSFER = (MovementKind.THEFT, MovementKind.OVERCHARGE, MovementKind.MISBOOKING, MovementKind.ADJUSTMENT)


def is_ordered(fact: Fact) -> bool:
    return "ordered" in fact.details


def require_orders_kept(before: PolicyTimeline, fact: Fact) -> None:
    if is_ordered(fact):
        return
    if fact.reverses and is_ordered(before.facts[fact.reverses - 1]):
        raise NotAllowed(_("The authority ordered this. It is undone only where it was ordered."))
    if before.first_cause(fact).kind not in AFTER_A_TRANSFER:
        require_not_transferred(before)


def require_not_transferred(timeline: PolicyTimeline) -> None:
    if timeline.transfer:
        raise NotAllowed(_("This policy was transferred to another insurer, which now makes any change to it."))
