"""Turns a quote into a policy."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day
from common.models import take_numbers
from quotes.filing import Desk, proposal_of, require_licence
from quotes.insured import Insured
from quotes.models import Quote, Verdict
from quotes.replay import Rules
from tariffs.engine.term import last_day_of_year_from

from .covers import complete, open_cover, show_on_policy
from .documents.issuing import issue_cover_documents
from .ledger import charge, instalment_count, record_movement
from .models import Cover, MovementKind, Policy, Term
from .prices import Price, index_value_on, new_term, price_of, settled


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
    insured = complete(contract.insured, quote)
    if issued := Cover.objects.filter(quote=quote).select_related("policy").order_by("pk").first():
        if issued.insured == insured:
            return issued.policy
        raise NotAllowed(_("This quote was already issued, as policy %(number)s.") % {"number": issued.policy})
    jurisdiction, rules = quote.jurisdiction, Rules(quote)
    require_licence(quote.insurer, jurisdiction)
    # A policy entered after it began takes the value of its first day.
    term = new_term(quote, index_value_on(quote.version, min(jurisdiction.today(), quote.starts)))
    price = price_of(quote, term)
    _require_current(quote, insured, by)
    kind = MovementKind.ISSUE
    if contract.earlier:
        kind, price = MovementKind.REVISION, _revised(term, price, contract.earlier)
    policy = Policy(
        insurer=quote.insurer,
        jurisdiction=jurisdiction,
        number=take_numbers(quote.insurer.series("P", jurisdiction))[0],
        decree=quote.version.decree,
        starts=quote.starts,
        particulars=particulars_for(quote, contract.particulars),
        broker=contract.broker,
        fee_assigned=contract.fee_assigned and rules.one("fee_assignment") is not None,
    )
    begin_term(policy, term, insured, price, kind, by)
    return policy


def begin_term(policy: Policy, term: Term, insured: Insured, price: Price, kind: MovementKind, by: User | None) -> None:
    quote = term.quote
    yearly = quote.compiled_category.category.period not in ("shipment", "school_period")
    policy.until, policy.renewable = term.until, yearly and term.until == last_day_of_year_from(term.starts)
    policy.renews_itself = policy.renewable and Rules(quote).one("automatic_renewal") is not None
    show_on_policy(policy, quote, insured)
    term.policy = policy
    term.save()
    cover = open_cover(term, quote, insured, quote.starts, term.until)
    movement = record_movement(cover, kind, price, by)
    charge(movement, price, 1 if kind == MovementKind.REVISION else instalment_count(movement))
    issue_cover_documents(cover, movement, by)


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


def _revised(term: Term, price: Price, earlier: EarlierContract) -> Price:
    quote, until = term.quote, last_day_of_year_from(earlier.starts)
    annual = quote.until == last_day_of_year_from(quote.starts)
    if not (
        annual and may_revise_earlier(quote) and earlier.starts < quote.version.valid_from <= quote.starts <= until
    ):
        message = _("The earlier contract has to be a yearly one that began before %(day)s and is still running.")
        raise NotAllowed(message % {"day": show_day(quote.version.valid_from)}, "earlier_starts")
    term.starts, term.until = earlier.starts, until
    difference = replace(price, premium=price.premium - earlier.premium)
    return settled(difference.for_days((until - quote.starts).days + 1, term.days), term)
