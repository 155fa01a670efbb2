"""Renews a policy at the version, index value and history of its new year, and records notice not to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day, show_money
from quotes.filing import Checked, Desk, frozen, proposal_of, store_quotes
from quotes.models import Quote, Verdict
from quotes.replay import Rules
from tariffs.engine import Refusal
from tariffs.engine.term import DAY, add_months
from tariffs.models import IndexValue
from tariffs.wording import say

from .issuing import begin_term
from .ledger import record_movement
from .models import Cover, Movement, MovementKind, Policy, Term
from .prices import Price, index_value_on, new_term, price_of


@dataclass(frozen=True)
class Renewal:
    """The next term as it would be issued now. Nothing of it is stored yet."""

    cover: Cover
    checked: Checked
    term: Term
    price: Price

    @property
    def quote(self) -> Quote:
        return self.term.quote

    @property
    def old_price(self) -> Price:
        return price_of(self.cover.quote, self.cover.term)


def a_year_older(quote: Quote) -> dict[str, Any]:
    """The quote's answers, with ages and the like grown by one."""
    growing = {rule.figure_from for rule in Rules(quote).all("yearly_increase")}

    def grown(answers: dict[str, Any]) -> dict[str, Any]:
        return {code: _grown(code, value) for code, value in answers.items()}

    def _grown(code: str, value: Any) -> Any:
        if isinstance(value, list):
            return [grown(item) if isinstance(item, dict) else item for item in value]
        return str(Decimal(value) + 1) if code in growing and value is not None else value

    return grown(quote.request.get("risk") or {})


def next_request(cover: Cover) -> dict[str, Any]:
    request = proposal_of(cover.quote).request
    return {**request, "date": (cover.policy.until + DAY).isoformat(), "until": None, "risk": a_year_older(cover.quote)}


def plan_renewal(
    cover: Cover, desk: Desk, premium: Decimal | None = None, index_values: list[IndexValue] | None = None
) -> Renewal:
    policy = cover.policy
    if policy.notice_on:
        raise NotAllowed(_("Notice was given on %(day)s that this policy ends.") % {"day": show_day(policy.notice_on)})
    if not policy.renewable:
        raise NotAllowed(_("Only a running yearly policy can be renewed. Quote the risk again."))
    if cover.term.starts > policy.jurisdiction.today():
        message = _("Its latest year has not begun. It can be renewed from %(day)s.")
        raise NotAllowed(message % {"day": show_day(cover.term.starts)})
    proposal = proposal_of(cover.quote, premium=premium, insured=cover.insured, batch="")
    checked = desk.check(replace(proposal, request=next_request(cover)))
    if isinstance(checked.outcome.result, Refusal):
        raise NotAllowed(say(checked.outcome.result.message))
    quote = frozen(checked, policy.insurer, None)
    if quote.verdict != Verdict.COMPLIANT:
        raise NotAllowed(f"{quote.get_verdict_display()}: {show_money(quote.difference, quote.currency)}.", "premium")
    term = new_term(quote, index_value_on(quote.version, quote.starts, index_values))
    return Renewal(cover, checked, term, price_of(quote, term))


@act()
def renew_policy(policy: Policy, ending: date, by: User | None, premium: Decimal | None = None) -> Term:
    """Renew the term that ends on `ending`. If that is already done, give the term that followed it."""
    policy.refresh_from_db()
    if following := policy.terms.filter(starts=ending + DAY).first():
        return following
    if ending != policy.until:
        raise NotAllowed(_("The policy's last day is %(day)s.") % {"day": show_day(policy.until)})
    renewal = plan_renewal(policy.latest_cover(), Desk(policy.insurer, by), premium)
    renewal.quote.filed_by = by
    store_quotes([renewal.quote], by)
    begin_term(policy, renewal.term, renewal.cover.insured, renewal.price, MovementKind.RENEWAL, by)
    return renewal.term


def falling_due(policies: QuerySet[Policy], by_day: date) -> QuerySet[Policy]:
    return policies.filter(renewable=True, notice_on=None, until__lte=by_day).order_by("until", "pk")


def renew_due(policies: QuerySet[Policy], by_day: date) -> Iterator[tuple[Policy, NotAllowed | None]]:
    """Renew those that renew by themselves, each in an act of its own, until none ends by that day."""
    for pk in list(falling_due(policies, by_day).filter(renews_itself=True).values_list("pk", flat=True)):
        policy = Policy.objects.get(pk=pk)
        while policy.renews_itself and policy.until <= by_day:
            try:
                renew_policy(policy, policy.until, None)
            except NotAllowed as refusal:
                yield policy, refusal
                break
            yield policy, None


def last_day_for_notice(cover: Cover) -> date | None:
    months = Rules(cover.quote).figure("automatic_renewal")
    return None if months is None else add_months(cover.term.until, -int(months))


@act()
def give_notice(policy: Policy, given_on: date, party: str, by: User, reason: str = "") -> Movement:
    """Record that the holder or the insurer does not want the policy renewed."""
    policy.refresh_from_db()
    if policy.notice_on or not policy.renewable:
        raise NotAllowed(_("This policy is not going to be renewed anyway."))
    cover = policy.latest_cover()
    if given_on > policy.jurisdiction.today():
        raise NotAllowed(_("That day is still to come."), "given_on")
    deadline = last_day_for_notice(cover)
    if deadline and given_on > deadline:
        message = _("Notice had to be given by %(day)s, so the policy renews.")
        raise NotAllowed(message % {"day": show_day(deadline)}, "given_on")
    policy.notice_on = given_on
    policy.save()
    return record_movement(
        cover, MovementKind.NOTICE, Price(), by, reason=reason, party=party, given_on=given_on.isoformat()
    )
