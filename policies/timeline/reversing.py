"""Undoes an act on a policy. The reversal is one more fact, and can be undone in its turn."""

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import LicenceWithdrawal, User
from common.acts import NotAllowed, require_reason
from quotes.filing import require_licence

from ..models import Fact, FlagKind, Movement, MovementKind, Policy
from ..models.facts import OPENINGS
from ..money.refunding import refunded_since
from .dossier import dossier_of
from .imports import is_fresh_import
from .orders import AFTER_A_TRANSFER, ORDERED, is_ordered
from .planning import Plan, new_fact, plan_fact
from .recording import record_plan
from .state import PolicyTimeline

_NAMED = {MovementKind.CANCELLATION: MovementKind.REINSTATEMENT, MovementKind.MISBOOKING: MovementKind.SETTLEMENT}
_NEVER_UNDONE = (MovementKind.ADJUSTMENT, MovementKind.AUTHORISATION)


class NeedsAuthority(NotAllowed):
    pass


def can_be_undone(timeline: PolicyTimeline, fact: Fact) -> bool:
    is_frozen = is_ordered(fact) or (timeline.transfer and timeline.first_cause(fact).kind not in AFTER_A_TRANSFER)
    return timeline.holds(fact) and not is_frozen and fact.kind not in _NEVER_UNDONE


def _removes_a_term(timeline: PolicyTimeline, fact: Fact) -> bool:
    """Whether undoing it takes a term away: it opened one, or brought one back."""
    if fact.reverses:
        undone = timeline.facts[fact.reverses - 1]
        return bool(undone.reverses) and _removes_a_term(timeline, timeline.facts[(undone.reverses or 0) - 1])
    return fact.kind in OPENINGS


def needs_authority(timeline: PolicyTimeline, fact: Fact) -> bool:
    """A term that has covered a whole day is taken away only with the authority's agreement."""
    if is_fresh_import(timeline, fact):
        return False
    return _removes_a_term(timeline, fact) and fact.starts < timeline.policy.jurisdiction.today()


def require_last_term(timeline: PolicyTimeline, fact: Fact) -> None:
    if fact.term in timeline.terms[1:-1]:
        raise NotAllowed(_("The policy was renewed after that. Undo the later renewal first."))


def require_not_refunded(timeline: PolicyTimeline, overcharge: Fact) -> None:
    """What a holder was given back is not charged again."""
    if refunded_since(timeline.dossier, overcharge):
        raise NotAllowed(_("The refund was paid. If it was not, undo its payment first."))


def _require_no_sale_after_withdrawal(plan: Plan) -> None:
    """Bringing a term back sells it again."""
    policy = plan.after.policy
    withdrawals = LicenceWithdrawal.objects.filter(
        licence__insurer=policy.insurer_id, licence__jurisdiction=policy.jurisdiction_id
    )
    if len(plan.after.terms) > len(plan.before.terms) and withdrawals.exists():
        require_licence(policy.insurer, policy.jurisdiction)


def plan_reversal(timeline: PolicyTimeline, undone: Fact, by: User | None, reason: str, kind: str = "") -> Plan:
    if undone.kind == MovementKind.ADJUSTMENT:
        raise NotAllowed(_("This follows from the policy's claims. Correct or void the claim instead."))
    if undone.kind == MovementKind.AUTHORISATION:
        raise NotAllowed(_("The authority set this premium. If the term is wrong, ask it to void the term."))
    if not timeline.holds(undone):
        raise NotAllowed(_("This has already been undone."))
    cause = timeline.first_cause(undone)
    if cause.kind == MovementKind.OVERCHARGE and timeline.holds(cause):
        require_not_refunded(timeline, cause)
    if _removes_a_term(timeline, undone):
        require_last_term(timeline, undone)
    kind = kind or _NAMED.get(MovementKind(undone.kind), MovementKind.REVERSAL)
    fact = new_fact(timeline, kind, undone.term, undone.starts, by, reverses=undone.place, reason=reason)
    plan = plan_fact(timeline, fact)
    if timeline.first_cause(undone).kind not in OPENINGS and undone.term not in timeline.terms:
        raise NotAllowed(_("That belongs to a term that has been undone. Bring the term back first."))
    return plan


def _reverse(timeline: PolicyTimeline, fact: Fact, by: User, reason: str) -> Movement:
    require_reason(reason)
    if fact.kind == MovementKind.VOID and by.insurer_id:
        raise NotAllowed(_("The authority voided this cover, and only the authority can bring it back."))
    plan = plan_reversal(timeline, fact, by, reason)
    if by.insurer_id:
        _require_no_sale_after_withdrawal(plan)
    ends_again = plan.after.cancellation if timeline.cancellation is None else None
    if needs_authority(timeline, fact) or (ends_again and ends_again.term.until < plan.fact.recorded_on):
        raise NeedsAuthority(_("This cover has already begun. Ask the authority to void it."))
    return record_plan(plan)[0]


@insurers_act
def reverse_movement(movement: Movement, by: User, reason: str) -> Movement:
    """Undo the act that booked this movement, on every term that it reached."""
    dossier = dossier_of(movement.policy)
    return _reverse(PolicyTimeline(dossier), dossier.fact_of(movement), by, reason)


def undo_order(timeline: PolicyTimeline, undone: Fact, by: User, reason: str) -> None:
    """For the authority's own acts, which have checked that it may be undone."""
    fact = new_fact(timeline, MovementKind.REVERSAL, undone.term, undone.starts, by, reverses=undone.place)
    fact.reason = reason
    fact.details = dict(ORDERED)
    record_plan(plan_fact(timeline, fact))


def what_ended(timeline: PolicyTimeline) -> Fact | None:
    """The act that keeps the policy cancelled."""
    return timeline.cancellation if timeline.terms else timeline.reversal_of(timeline.facts[0])


@insurers_act
def reinstate_policy(policy: Policy, by: User, reason: str) -> Movement:
    """Undo the policy's cancellation."""
    timeline = PolicyTimeline(dossier_of(policy))
    ending = what_ended(timeline)
    if ending is None:
        raise NotAllowed(_("This policy is not cancelled."))
    return _reverse(timeline, ending, by, reason)


@insurers_act
def settle_misbooking(policy: Policy, by: User, reason: str) -> list[Movement]:
    """Book the difference between what an earlier release booked and the policy's right price."""
    settled = []
    while wrong := misbooked(timeline := PolicyTimeline(dossier_of(policy))):
        settled.append(_reverse(timeline, wrong[0], by, reason))
    if not settled:
        raise NotAllowed(_("Nothing on this policy is booked wrongly."))
    return settled


def misbooked(timeline: PolicyTimeline) -> list[Fact]:
    return [fact for fact in timeline.standing if FlagKind.MISBOOKED in fact.flags]
