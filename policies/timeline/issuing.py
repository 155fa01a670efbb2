"""Turns a quote into a policy."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.locks import locks_of
from accounts.models import User
from common.acts import NotAllowed, act
from common.compiled import compiled
from common.language import show_day
from common.models import take_numbers
from quotes.filing import QuoteChecker, proposal_of, require_licence
from quotes.insured import Insured
from quotes.models import Quote, Verdict
from quotes.replay import Rules
from tariffs.engine.arithmetic import plain
from tariffs.engine.term import is_a_year, last_day_of_year_from

from ..identity.details import complete
from ..identity.linking import linker_of
from ..models import Cover, MovementKind, Policy, Term
from ..money.prices import Price, index_value_on, new_term, price_of
from ..outlets.finding import sold_through
from .conditions import require_within_limits
from .covers import new_cover
from .dossier import Dossier, dossier_of, require_upgraded
from .occupancy import require_object_free
from .opening import in_short_acts, only, open_term, opening_terms, reserve


@dataclass(frozen=True)
class EarlierContract:
    """A contract from before the tariff, which is revised to it from the quote's first day."""

    starts: date
    premium: Decimal


@dataclass(frozen=True)
class Contract:
    """What a policy records besides its quote."""

    insured: Insured
    particulars: Mapping[str, str] = field(default_factory=dict)
    broker: str = ""
    fee_assigned: bool = False
    earlier: EarlierContract | None = None
    # A name of one of the insurer's branches. With none, it is the branch of whoever issues it.
    branch: str = ""


class PriceChanged(NotAllowed):
    """The quote's price no longer holds, so a new quote has to be filed."""


Order = tuple[Quote, Contract]


def issue_policy(quote: Quote, contract: Contract, by: User) -> Policy:
    """Issue a policy from a filed quote.

    Issuing a quote again to the same holder and object gives the policy that it made the first time.
    """
    with act(*locks_of(quote)):
        return only(_issue([(quote, contract)], by))


def issue_policies(orders: Sequence[Order], by: User) -> list[Policy | NotAllowed]:
    """For each of one insurer's orders, its policy or why it was refused. A refusal stops no other."""
    return in_short_acts(orders, lambda order: locks_of(order[0]), partial(_issue, by=by))


@compiled
def _first_covers(quotes: list[int]) -> QuerySet[Cover, Any]:
    return Cover.objects.filter(quote__in=quotes).order_by("-pk").values_list("quote", "pk")


def _issue(orders: Sequence[Order], by: User) -> list[Policy | NotAllowed]:
    quotes = [quote for quote, _contract in orders]
    with opening_terms(len(orders), new_policies=True):
        issued = dict(_first_covers([quote.pk for quote in quotes]))
        checker = QuoteChecker(quotes[0].insurer, by)
        reserve([(quote.jurisdiction_id, contract.insured, None) for quote, contract in orders], checker)
        outcomes: dict[int, Policy | NotAllowed] = {}
        with checker.register.logging_together():
            # The histories were read beforehand. They stay true, because none counts a cover that begins later.
            for place, (quote, contract) in sorted(enumerate(orders), key=lambda each: each[1][0].starts, reverse=True):
                try:
                    complete_it = _checked(quote, contract, checker, issued.get(quote.pk), by)
                except NotAllowed as refusal:
                    outcomes[place] = refusal
                    continue
                outcomes[place] = policy = complete_it()
                if quote.pk not in issued and policy.just_opened:
                    issued[quote.pk] = policy.just_opened.covers[0].pk
    return [outcomes[place] for place in range(len(orders))]


def _checked(
    quote: Quote, contract: Contract, checker: QuoteChecker, cover_key: int | None, by: User
) -> Callable[[], Policy]:
    """Whatever refuses an order does so here, before anything of it is stored. It gives what stores it."""
    assert quote.insurer_id == checker.insurer.pk, "One act serves one insurer."
    jurisdiction = quote.jurisdiction
    rules = Rules(quote)
    linker = linker_of(quote.jurisdiction_id)
    insured = complete(contract.insured, quote, linker.formats)
    if cover_key:
        issued = Cover.objects.select_related("policy").get(pk=cover_key)
        if complete(issued.insured, quote, linker.formats) == insured and not issued.policy.cancelled:
            return lambda: issued.policy
        raise NotAllowed(_("This quote was already issued, as policy %(number)s.") % {"number": issued.policy})
    require_upgraded()
    require_licence(quote.insurer, jurisdiction)
    require_within_limits(jurisdiction, quote.starts, "quote")
    term = opening_price(quote)[0]
    _require_current(quote, insured, checker)
    kind = MovementKind.ISSUE
    details = dict[str, Any](particulars=particulars_for(quote, contract.particulars))
    if earlier := contract.earlier:
        term.starts = earlier.starts
        term.until = _last_day_of_earlier(quote, earlier)
        kind = MovementKind.REVISION
        details |= {"earlier_starts": earlier.starts.isoformat(), "earlier_premium": plain(earlier.premium)}
    broker, branch = sold_through(quote.insurer_id, by, contract.broker, contract.branch)
    policy = Policy(
        insurer=quote.insurer,
        jurisdiction=jurisdiction,
        decree=quote.version.decree,
        starts=quote.starts,
        broker=broker,
        branch=branch,
        fee_assigned=contract.fee_assigned and rules.one("fee_assignment") is not None,
    )
    term.policy = policy
    require_object_free(new_cover(term, quote, insured, quote.starts, term.until), quote.starts, term.until, linker)

    def store() -> Policy:
        policy.number = take_numbers(quote.insurer.series("P", jurisdiction))[0]
        policy.just_opened = Dossier.of_new(policy)
        open_term(policy.just_opened, term, insured, kind, by, details)
        return policy

    return store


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
    open_term(Dossier.of_new(policy) if policy.pk is None else dossier_of(policy), term, insured, kind, by, details)


def particulars_for(quote: Quote, given: Mapping[str, str]) -> dict[str, str]:
    return {each.code: given[each.code] for each in quote.particulars if given.get(each.code)}


def _require_current(quote: Quote, insured: Insured, checker: QuoteChecker) -> None:
    """The version, the loading and this holder's history must still give the price that was filed."""
    now = checker.check(proposal_of(quote, insured=insured))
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
    until = last_day_of_year_from(earlier.starts)
    first_day = quote.version.valid_from
    is_running = earlier.starts < first_day <= quote.starts <= until
    if not (is_a_year(quote.starts, quote.until) and may_revise_earlier(quote) and is_running):
        message = _("The earlier contract has to be a yearly one that began before %(day)s and is still running.")
        raise NotAllowed(message % {"day": show_day(first_day)}, "earlier_starts")
    return until
