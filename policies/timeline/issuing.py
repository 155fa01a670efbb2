"""Turns a quote into a policy."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day
from common.models import take_numbers
from quotes.filing import Desk, proposal_of, require_licence
from quotes.insured import Insured
from quotes.models import Quote, Verdict
from quotes.replay import Rules
from tariffs.engine.arithmetic import plain
from tariffs.engine.term import is_a_year, last_day_of_year_from

from ..identity.details import complete
from ..identity.numbers import Formats
from ..models import Cover, FlagKind, MovementKind, Policy, Term
from ..money.prices import Price, index_value_on, new_term, price_of
from .conditions import require_within_limits
from .dossier import Dossier, dossier_of, require_upgraded
from .history_flags import flags_of_issue
from .index import show_on_policy
from .planning import new_fact, plan_fact
from .recording import record_plan
from .state import PolicyTimeline

_ON_MOVEMENT = ("earlier_starts", "earlier_premium", "referral")


@dataclass(frozen=True)
class EarlierContract:
    """A contract from before the tariff, which is revised to it from the quote's first day."""

    starts: date
    premium: Decimal


@dataclass(frozen=True)
class Contract:
    insured: Insured
    particulars: Mapping[str, str] = field(default_factory=dict)
    broker: str = ""
    fee_assigned: bool = False
    earlier: EarlierContract | None = None


class PriceChanged(NotAllowed):
    pass


@act()
def issue_policy(quote: Quote, contract: Contract, by: User) -> Policy:
    """Issuing a quote again to the same holder and object gives the policy that it made the first time."""
    jurisdiction, rules, formats = quote.jurisdiction, Rules(quote), Formats.of(quote.jurisdiction_id)
    insured = complete(contract.insured, quote, formats)
    if issued := Cover.objects.filter(quote=quote).select_related("policy").order_by("pk").first():
        if complete(issued.insured, quote, formats) == insured and not issued.policy.cancelled:
            return issued.policy
        raise NotAllowed(_("This quote was already issued, as policy %(number)s.") % {"number": issued.policy})
    require_upgraded()
    require_licence(quote.insurer, jurisdiction)
    require_within_limits(jurisdiction, quote.starts, "quote")
    term, price = opening_price(quote)
    _require_current(quote, insured, by)
    kind, details = MovementKind.ISSUE, dict[str, Any](particulars=particulars_for(quote, contract.particulars))
    if earlier := contract.earlier:
        term.starts, term.until = earlier.starts, _last_day_of_earlier(quote, earlier)
        kind = MovementKind.REVISION
        details |= {"earlier_starts": earlier.starts.isoformat(), "earlier_premium": plain(earlier.premium)}
    policy = Policy(
        insurer=quote.insurer,
        jurisdiction=jurisdiction,
        number=take_numbers(quote.insurer.series("P", jurisdiction))[0],
        decree=quote.version.decree,
        starts=quote.starts,
        broker=contract.broker,
        fee_assigned=contract.fee_assigned and rules.one("fee_assignment") is not None,
    )
    begin_term(policy, term, insured, price, kind, by, **details)
    return policy


def opening_price(quote: Quote) -> tuple[Term, Price]:
    """The term that issuing it now would open, not stored, and what would be billed."""
    # A policy entered after it began takes the value of its first day.
    term = new_term(quote, index_value_on(quote.version, min(quote.jurisdiction.today(), quote.starts)))
    return term, price_of(quote, term)


def begin_term(
    policy: Policy, term: Term, insured: Insured, price: Price, kind: MovementKind, by: User | None, **details: Any
) -> None:
    """Open a new policy's first term, or a further one. `price` is what the caller has shown for a whole term."""
    assert price == price_of(term.quote, term), "A term is booked at the price of its quote."
    is_new = policy.pk is None
    if is_new:
        policy.until = term.until
        show_on_policy(policy, term.quote, insured)
    dossier = Dossier(policy) if is_new else dossier_of(policy)
    term.policy = policy
    term.save()
    dossier.terms.append(term)
    timeline = PolicyTimeline(dossier)
    fact = new_fact(timeline, MovementKind.ISSUE if is_new else MovementKind.RENEWAL, term, term.quote.starts, by)
    fact.changes, fact.details = insured.as_json() if is_new else {}, details
    # Only a term that the decree itself renews covers the hours before it is recorded.
    if fact.starts == fact.recorded_on and (is_new or not policy.renews_itself):
        fact.hour = policy.jurisdiction.hour_now()

    def flags() -> list[FlagKind]:
        return flags_of_issue(policy, term.quote) if is_new else [FlagKind.RESTATED] if "changed" in details else []

    shown = {name: text for name, text in details.items() if name in _ON_MOVEMENT}
    record_plan(plan_fact(timeline, fact), kind, shown, more_flags=flags)


def particulars_for(quote: Quote, given: Mapping[str, str]) -> dict[str, str]:
    return {each.code: given[each.code] for each in quote.particulars if given.get(each.code)}


def _require_current(quote: Quote, insured: Insured, by: User) -> None:
    """The version, the loading and this holder's history must still give the price that was filed."""
    now = Desk(quote.insurer, by).check(proposal_of(quote, insured=insured))
    if now.outcome.version != quote.version:
        raise PriceChanged(_("The tariff for that day has changed since this quote was filed. Quote the risk again."))
    same_bounds = (now.assessment.minimum, now.assessment.maximum) == (quote.minimum, quote.maximum)
    if not same_bounds or (now.assessment.verdict == Verdict.REFERRAL) != (quote.verdict == Verdict.REFERRAL):
        raise PriceChanged(
            _("The claims history or your expense loading now gives another price. Quote the risk again.")
        )


def may_revise_earlier(quote: Quote) -> bool:
    first_day = quote.version.valid_from
    return Rules(quote).one("revision") is not None and quote.starts < last_day_of_year_from(first_day)


def _last_day_of_earlier(quote: Quote, earlier: EarlierContract) -> date:
    until, first_day = last_day_of_year_from(earlier.starts), quote.version.valid_from
    is_running = earlier.starts < first_day <= quote.starts <= until
    if not (is_a_year(quote.starts, quote.until) and may_revise_earlier(quote) and is_running):
        message = _("The earlier contract has to be a yearly one that began before %(day)s and is still running.")
        raise NotAllowed(message % {"day": show_day(first_day)}, "earlier_starts")
    return until
