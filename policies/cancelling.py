"""Ends a policy early, with the refund that its decree allows."""

from dataclasses import dataclass, replace
from datetime import date

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import pick, show_day
from quotes.replay import Rules
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.spec import PolicyRule
from tariffs.engine.term import DAY

from .covers import end_cover
from .endorsing import require_no_claim_from, require_running
from .ledger import charge, record_movement
from .models import ChargeState, Cover, Ending, Movement, MovementKind, Policy, Term
from .prices import Price, is_monthly, settled


class Ground(models.TextChoices):
    REQUEST = "request", gettext_lazy("At the holder's request, or by agreement")
    RISK_CEASED = "risk_ceased", gettext_lazy("The risk has ceased")
    UNPAID = "unpaid", gettext_lazy("The premium is unpaid")
    MISTAKE = "mistake", gettext_lazy("Issued by mistake")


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


def cited(rule: PolicyRule) -> str:
    return f"{pick(rule.label, rule.code)} ({rule.source})"


def plan_cancellation(policy: Policy, ground: str, starts: date) -> list[Release]:
    """`starts` is the first day without cover. Nothing is stored."""
    terms = list(policy.terms.filter(until__gte=starts))
    if not terms or starts < policy.starts:
        days = {"first": show_day(policy.starts), "last": show_day(policy.until)}
        raise NotAllowed(_("Choose a day from %(first)s to %(last)s.") % days, "starts")
    require_no_claim_from(policy, starts, "starts")
    _require_ground(policy, terms[0], ground, starts)
    return [_release(term, ground, max(starts, term.starts)) for term in terms]


def _require_ground(policy: Policy, term: Term, ground: str, starts: date) -> None:
    today = policy.jurisdiction.today()
    bar = Rules(term.quote).one("no_early_termination")
    if ground == Ground.REQUEST and bar:
        raise NotAllowed(cited(bar), "ground")
    if ground == Ground.UNPAID:
        if not any(each.total > 0 for each in policy.charges.filter(state=ChargeState.DUE, due_on__lte=today)):
            raise NotAllowed(_("No premium of this policy is overdue."), "ground")
        if starts < today:
            raise NotAllowed(
                _("Third parties stay covered until the policy is rescinded. Choose today or later."), "starts"
            )
    if ground == Ground.MISTAKE:
        fresh = today < term.starts or term.movements.earliest("pk").booked_on == today
        if not fresh or starts != term.quote.starts:
            message = _("A mistake is undone from the first day of cover, before it begins or on the day of issue.")
            raise NotAllowed(message, "ground")


def _release(term: Term, ground: str, starts: date) -> Release:
    covers = term.covers.filter(route="")
    cover = covers.in_force(starts).first() or covers.latest("pk")
    rules, movements = Rules(cover.quote), list(term.movements.all())
    refund, after_claim = rules.one("refund"), rules.one("no_refund_after_claim")
    never_began = starts <= term.quote.starts and (ground == Ground.MISTAKE or cover.jurisdiction.today() <= starts)
    if never_began:
        return Release(
            cover, starts, -Price.sum(map(Price.of, movements)), _("The cover never began, so all is returned.")
        )
    if after_claim and cover.policy.claims.filter(cover__term=term, denial="").exists():
        return Release(cover, starts, Price(), cited(after_claim))
    if refund:
        return Release(
            cover, starts, settled(-Price.sum(_unused(each, starts) for each in movements), term), cited(refund)
        )
    if is_monthly(cover.quote):
        later = cover.policy.charges.filter(movement__term=term, due_on__gte=starts)
        price = replace(Price.sum([Price(), *map(Price.of, later)]), fees=ZERO)
        return Release(cover, starts, -price, _("The months that have not begun are not owed."))
    return Release(cover, starts, Price(), _("The decree gives no refund."))


def _unused(movement: Movement, starts: date) -> Price:
    days = (movement.until - movement.starts).days + 1
    return Price.of(movement).for_days(min((movement.until - starts).days + 1, days), days)


@act()
def cancel_policy(policy: Policy, ground: str, starts: date, by: User, reason: str = "") -> Movement:
    require_running(policy)
    movements = []
    for release in plan_cancellation(policy, ground, starts):
        movement = record_movement(
            release.cover, MovementKind.CANCELLATION, release.price, by, release.starts, reason, ground=ground
        )
        movements.append(movement)
        if release.price:
            # What was still due and what is given back become one amount, owed one way or the other.
            unpaid = policy.charges.filter(movement__term=movement.term, state=ChargeState.DUE)
            balance = Price.sum([release.price, *map(Price.of, unpaid)])
            unpaid.update(state=ChargeState.VOID)
            charge(movement, balance)
    for cover in policy.covers.during(starts, policy.until):
        end_cover(cover, starts, Ending.CANCELLED)
    policy.cancelled, policy.until = True, starts - DAY
    policy.renewable = policy.renews_itself = False
    policy.save()
    return movements[0]
