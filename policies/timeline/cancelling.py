"""Ends a policy early, with the refund that its decree allows."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed, require_reason
from common.language import show_day
from common.money import Money
from quotes.replay import Rules, cited
from tariffs.engine.arithmetic import ZERO, plain

from ..models import ChargeState, Cover, Fact, Movement, MovementKind, Policy, Term
from ..money.paying import require_amount
from ..money.prices import Price, billing_unit
from ..money.pricing import Ground, price_steps
from .conditions import choose_a_day, require_no_claim_from, require_within_limits
from .dossier import dossier_of
from .imports import is_fresh_import, is_import
from .orders import require_not_transferred
from .planning import Plan, new_fact, plan_fact
from .recording import record_plan
from .reversing import NeedsAuthority, plan_reversal
from .state import PolicyTimeline


@dataclass(frozen=True)
class Release:
    """What one term gives back, as a negative price, and why."""

    cover: Cover
    starts: date
    price: Price
    why: str

    @property
    def refund(self) -> Price:
        return -self.price


def _plan(policy: Policy, ground: str, starts: date, by: User | None, reason: str = "") -> Plan:
    timeline = PolicyTimeline(dossier_of(policy))
    today = policy.jurisdiction.today()
    require_not_transferred(timeline)
    if policy.cancelled:
        raise NotAllowed(_("This policy is cancelled."))
    if starts not in policy.period:
        raise choose_a_day(policy.starts, policy.until, "starts")
    opening = next(fact for fact in timeline.openings if fact.term.until >= starts)
    if opening.term.until < today:
        message = _(
            "That term ended on %(day)s, and cannot be cancelled. If it never should have existed, ask the authority "
            "to void it."
        )
        raise NeedsAuthority(message % {"day": show_day(opening.term.until)}, "starts")
    starts = max(starts, opening.starts)
    require_no_claim_from(policy, starts, "starts")
    if opening.kind == MovementKind.RENEWAL and starts == opening.starts and _undoes_renewal(policy, ground, opening):
        return plan_reversal(timeline, opening, by, reason, MovementKind.REVERSAL)
    if ground == Ground.MISTAKE and starts == opening.starts and is_fresh_import(timeline, opening):
        return plan_reversal(timeline, opening, by, reason, MovementKind.REVERSAL)
    _require_ground(timeline, opening, ground, starts)
    if ground != Ground.MISTAKE:
        require_within_limits(policy.jurisdiction, starts, "starts")
    details = {"ground": str(ground)}
    return plan_fact(
        timeline,
        new_fact(timeline, MovementKind.CANCELLATION, opening.term, starts, by, reason=reason, details=details),
    )


def _is_fresh(opening: Fact) -> bool:
    if "carried" in opening.details:
        # Another insurer sold it, so it is no slip of this one's.
        return False
    today = opening.policy.jurisdiction.today()
    return today < opening.term.starts or (opening.recorded_on == today and not is_import(opening))


def _undoes_renewal(policy: Policy, ground: str, renewal: Fact) -> bool:
    """Taking back a renewal leaves the term before it as it was, to be renewed again or not."""
    if ground == Ground.MISTAKE:
        return _is_fresh(renewal)
    is_barred = policy.renews_itself or Rules(renewal.term.quote).one("no_early_termination")
    return ground == Ground.REQUEST and policy.jurisdiction.today() < renewal.starts and not is_barred


def _require_ground(timeline: PolicyTimeline, opening: Fact, ground: str, starts: date) -> None:
    today = timeline.policy.jurisdiction.today()
    bar = Rules(opening.term.quote).one("no_early_termination")
    if ground == Ground.REQUEST and bar:
        raise NotAllowed(cited(bar), "ground")
    if ground == Ground.UNPAID:
        charges = (each for each in timeline.dossier.charges if each.due_on <= today)
        if not any(each.unpaid or each.state == ChargeState.WRITTEN_OFF for each in charges):
            raise NotAllowed(_("No premium of this policy is overdue."), "ground")
        if starts < today:
            message = _("Third parties stay covered until the policy is rescinded. Choose today or later.")
            raise NotAllowed(message, "starts")
    if ground == Ground.MISTAKE and not (_is_fresh(opening) and starts == opening.starts):
        message = _(
            "A mistake is undone from the first day of cover, before it begins or on the day of issue. After that, ask "
            "the authority to void the policy."
        )
        raise NeedsAuthority(message, "ground")


def plan_cancellation(policy: Policy, ground: str, starts: date) -> list[Release]:
    """`starts` is the first day without cover. Nothing is stored."""
    plan = _plan(policy, ground, starts, None)
    releases = []
    for booking in plan.bookings:
        covers = [cover for cover in plan.before.dossier.covers if cover.term == booking.term and not cover.route]
        cover = max(covers, key=lambda cover: (booking.starts in cover.period, cover.pk))
        reasons = (step.why for step in booking.steps if step.kind == MovementKind.CANCELLATION)
        undone = _("The renewal is undone, and all of it is returned. The term before it stays as it is.")
        if plan.fact.reverses == 1:
            undone = _("The import is undone. What was paid outside the register is not refunded here.")
        releases.append(Release(cover, booking.starts, booking.price, next(reasons, undone)))
    return releases


@insurers_act
def cancel_policy(policy: Policy, ground: str, starts: date, by: User, reason: str = "") -> Movement:
    """End a policy, and book its refund. `starts` is the first day without cover.

    Victims stay covered until the hour of this act, whatever day it takes effect from.
    """
    return record_plan(_plan(policy, ground, starts, by, reason), MovementKind.CANCELLATION, {"ground": str(ground)})[0]


def refundable(timeline: PolicyTimeline) -> tuple[Term, Decimal] | None:
    """Where the decree is silent on refunds: the cancelled term, and how much more may be agreed, up to pro rata."""
    if timeline.cancellation is None:
        return None
    steps = price_steps(timeline, timeline.cancellation.term)
    most = sum((step.negotiable.total for step in steps if step.negotiable), ZERO)
    left = most + sum(step.price.total for step in steps if step.kind == MovementKind.REFUND)
    return (timeline.cancellation.term, left) if left > 0 else None


@insurers_act
def agree_refund(policy: Policy, amount: Decimal, by: User, reason: str) -> Movement:
    require_reason(reason)
    timeline = PolicyTimeline(dossier_of(policy))
    found = refundable(timeline)
    cancellation = timeline.cancellation
    if found is None or cancellation is None:
        raise NotAllowed(_("A refund is agreed only for a cancelled policy whose decree gives none, up to pro rata."))
    term, most = found
    require_amount(amount, Money(most, term.currency), billing_unit(term))
    details = {"amount": plain(amount), "cancellation": cancellation.place}
    fact = new_fact(timeline, MovementKind.REFUND, term, cancellation.starts, by, reason=reason, details=details)
    return record_plan(plan_fact(timeline, fact))[0]
