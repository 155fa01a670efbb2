"""Renews a policy at the version, index value and history of its new year."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day, show_money
from quotes.filing import Checked, Desk, frozen, proposal_of, store_quotes
from quotes.models import Quote, Verdict
from quotes.money import agreed_price
from tariffs.engine import Refusal
from tariffs.engine.arithmetic import plain
from tariffs.engine.term import DAY
from tariffs.models import IndexValue
from tariffs.wording import say

from ..identity.linking import Linker
from ..identity.numbers import Formats
from ..models import Cover, MovementKind, Policy, Term
from ..money.prices import Price, index_value_on, is_convertible, new_term, price_of
from .conditions import require_within_limits
from .covers import require_object_free
from .dossier import dossier_of
from .issuing import begin_term
from .rating import a_year_older, in_currency_of
from .referrals import highest_priced
from .state import PolicyTimeline


@dataclass(frozen=True)
class Renewal:
    """The next term as it would be issued now. Nothing of it is stored yet."""

    cover: Cover
    checked: Checked
    term: Term
    price: Price
    # The quote that goes to the authority, where the term's own price is provisional.
    referral: Quote | None = None

    @property
    def quote(self) -> Quote:
        return self.term.quote

    @property
    def old_price(self) -> Price:
        quote, term = self.cover.quote, self.cover.term
        return price_of(quote if is_convertible(quote, term) else term.quote, term)


def first_day_of_renewal(policy: Policy, starts: date | None = None) -> date:
    """The day after the last. For a policy that has lapsed it is today or later, unless the decree renews it."""
    following, today = policy.until + DAY, policy.jurisdiction.today()
    if policy.renews_itself or following >= today:
        if starts not in (None, following):
            raise NotAllowed(_("The new term starts on %(day)s.") % {"day": show_day(following)}, "starts")
        return following
    if starts and starts < today:
        message = _("The policy lapsed on %(day)s, and the gap cannot be covered. Choose today or later.")
        raise NotAllowed(message % {"day": show_day(policy.until)}, "starts")
    require_within_limits(policy.jurisdiction, starts or today, "starts")
    return starts or today


def _years_between(term: Term, starts: date) -> int:
    return max(starts.year - term.starts.year - ((starts.month, starts.day) < (term.starts.month, term.starts.day)), 1)


def next_request(cover: Cover, starts: date | None = None) -> dict[str, Any]:
    starts = starts or first_day_of_renewal(cover.policy)
    risk = a_year_older(cover.quote, _years_between(cover.term, starts))
    return {**proposal_of(cover.quote).request, "date": starts.isoformat(), "until": None, "risk": risk}


def plan_renewal(
    cover: Cover,
    desk: Desk,
    premium: Decimal | None = None,
    index_values: list[IndexValue] | None = None,
    starts: date | None = None,
) -> Renewal:
    policy = cover.policy
    if policy.notice_on:
        raise NotAllowed(_("Notice was given on %(day)s that this policy ends.") % {"day": show_day(policy.notice_on)})
    if not policy.renewable:
        raise NotAllowed(_("Only a running yearly policy can be renewed. Quote the risk again."))
    if cover.term.starts > policy.jurisdiction.today():
        message = _("Its latest year has not begun. It can be renewed from %(day)s.")
        raise NotAllowed(message % {"day": show_day(cover.term.starts)})
    starts, opened = first_day_of_renewal(policy, starts), cover.term.quote
    version = desk.catalogue.timeline(cover.quote.version.decree.code).nearest(starts)
    extras = {name: in_currency_of(version, getattr(opened, name), opened) for name in ("fees", "extra_cover")}
    proposal = proposal_of(cover.quote, premium=premium, insured=cover.insured, batch="", **extras)
    checked = desk.check(replace(proposal, request=next_request(cover, starts)))
    referral = None
    is_referred = checked.assessment.verdict == Verdict.REFERRAL
    if is_referred and policy.renews_itself and (provisional := highest_priced(desk, checked)):
        referral, checked = frozen(checked, policy.insurer, None), provisional
    if isinstance(checked.outcome.result, Refusal):
        raise NotAllowed(say(checked.outcome.result.message))
    quote = frozen(checked, policy.insurer, None)
    if quote.verdict != Verdict.COMPLIANT:
        raise NotAllowed(f"{quote.get_verdict_display()}: {show_money(quote.difference, quote.currency)}.", "premium")
    term = new_term(quote, index_value_on(quote.version, quote.starts, index_values))
    return Renewal(cover, checked, term, price_of(quote, term), referral)


def still_lawful_premium(old: Quote, new: Quote) -> Decimal | None:
    """A premium that was agreed above the lowest lawful one, if it may still be charged. The pages offer it."""
    agreed = agreed_price(old)
    if agreed is None or new.minimum is None or new.currency != old.currency or agreed[0] == old.minimum:
        return None
    return agreed[0] if new.minimum < agreed[0] and (new.maximum is None or agreed[0] <= new.maximum) else None


def require_not_moved(renewal: Renewal) -> None:
    """The customer may have gone to another insurer, which the pages say before the last step."""
    linker = Linker(Formats.of(renewal.cover.jurisdiction_id))
    require_object_free(renewal.cover, renewal.term.starts, renewal.term.until, linker)


@act()
def renew_policy(
    policy: Policy, ending: date, by: User | None, premium: Decimal | None = None, starts: date | None = None
) -> Term:
    """Renew the term that ends on `ending`. If that is already done, give the term that followed it."""
    terms = PolicyTimeline(dossier_of(policy)).terms
    for term, following in pairwise(terms):
        if term.until == ending and following.starts <= policy.until:
            return following
    if policy.cancelled:
        raise NotAllowed(_("This policy is cancelled."))
    if ending != policy.until:
        raise NotAllowed(_("The policy's last day is %(day)s.") % {"day": show_day(policy.until)})
    cover = policy.latest_cover()
    renewal = plan_renewal(cover, Desk(policy.insurer, by), premium, starts=starts)
    quotes = list(filter(None, [renewal.quote, renewal.referral]))
    for quote in quotes:
        quote.filed_by = by
    store_quotes(quotes, by)
    details = {
        **({"referral": renewal.referral.number} if renewal.referral else {}),
        "years": _years_between(cover.term, renewal.term.starts),
        "premium": None if premium is None else plain(premium),
    }
    begin_term(policy, renewal.term, cover.insured, renewal.price, MovementKind.RENEWAL, by, **details)
    return renewal.term


def _ending_by(policies: QuerySet[Policy], by_day: date) -> QuerySet[Policy]:
    return policies.filter(renewable=True, notice_on=None, until__lte=by_day).order_by("until", "pk")


def not_moved(policies: QuerySet[Policy]) -> QuerySet[Policy]:
    """Without those whose object has gone on to another policy."""
    same_object = Cover.objects.filter(insured_object=OuterRef("insured_object"), decree=OuterRef("decree"))
    return policies.filter(~Exists(same_object.with_days().filter(until__gt=OuterRef("until"))))


def falling_due(policies: QuerySet[Policy], by_day: date) -> QuerySet[Policy]:
    return not_moved(_ending_by(policies, by_day))


def renew_due(policies: QuerySet[Policy], by_day: date) -> Iterator[tuple[Policy, NotAllowed | None]]:
    """Renew those that renew by themselves, each in an act of its own, until none ends by that day."""
    for pk in list(_ending_by(policies, by_day).filter(renews_itself=True).values_list("pk", flat=True)):
        policy = Policy.objects.get(pk=pk)
        while policy.renews_itself and policy.until <= by_day:
            try:
                renew_policy(policy, policy.until, None)
            except NotAllowed as refusal:
                yield policy, refusal
                break
            yield policy, None
