"""Finds the quote for a span that has none on record: a new change, or one that a late fact now precedes."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from accounts.models import Insurer, User
from common.acts import NotAllowed
from common.language import show_money
from quotes.drivers import named_drivers
from quotes.filing import Checked, Proposal, QuoteChecker, proposal_of, quote_to_file
from quotes.imported import as_sold, has_same_risk, in_proportion, is_unsold_length
from quotes.insured import History, Insured, normalised
from quotes.models import Quote, Verdict
from quotes.money import agreed_price
from quotes.replay import Rules, answers_of
from tariffs.catalogue import tariff_of
from tariffs.engine import Refusal
from tariffs.engine.arithmetic import EXACT, ZERO, tidy
from tariffs.engine.messages import Refused
from tariffs.engine.request import Request
from tariffs.engine.succession import carried_over
from tariffs.engine.term import DAY
from tariffs.models import TariffVersion
from tariffs.wording.words import say

from ..history.register import Register
from ..identity.details import object_details
from ..models import Fact, MovementKind, Term
from ..money.currencies import exchange_rate
from .carried_risk import carried_risk, questions_of, still_asked
from .covers import new_cover
from .state import PolicyTimeline, Span, unreversed

RISK = ("category", "also", "risk")


def in_currency_of(version: TariffVersion, amount: Decimal, quote: Quote) -> Decimal:
    """An amount of that quote, under a later version."""
    if not amount or version.currency == quote.currency:
        return amount
    return tidy(round(EXACT.divide(amount, exchange_rate(quote.version, version)), 10))


def _history_of(quote: Quote) -> History:
    return History(quote.request.get("history") or [], quote.history_notes)


def _is_lawful(checked: Checked) -> bool:
    return checked.assessment.verdict in (Verdict.COMPLIANT, Verdict.RATED)


def _require_lawful(checked: Checked) -> None:
    result = checked.outcome.result
    assessment = checked.assessment
    if isinstance(result, Refusal):
        raise NotAllowed(say(result.message), result.field)
    if not _is_lawful(checked):
        difference = show_money(assessment.difference, result.tariff.spec.currency)
        raise NotAllowed(f"{assessment.verdict.label}: {difference}.", "premium")


def _agreed_premium(fact: Fact) -> Decimal | None:
    return None if fact.details.get("premium") is None else Decimal(fact.details["premium"])


class Rater:
    """`entered` is the fact being recorded. An earlier one's agreed premium gives way where it is no longer lawful."""

    def __init__(self, insurer: Insurer, by: User | None, entered: Fact) -> None:
        self.insurer = insurer
        self.by = by
        self.entered = entered

    @cached_property
    def checker(self) -> QuoteChecker:
        return QuoteChecker(self.insurer, self.by)

    def __call__(self, timeline: PolicyTimeline, fact: Fact, earlier: Sequence[Span]) -> Quote:
        if fact.kind == MovementKind.RENEWAL:
            return fact.term.quote if fact is self.entered else self._renewed(timeline, fact, earlier)
        if fact.kind == MovementKind.AUTHORISATION:
            # The authority priced the risk as it was renewed. Under another risk or history its price lapses.
            is_as_renewed = earlier[-1].quote == fact.term.quote
            return Quote.objects.get(number=fact.details["referral"]) if is_as_renewed else earlier[-1].quote
        return self._changed(fact, earlier[-1])

    def _changed(self, fact: Fact, before: Span) -> Quote:
        old = before.quote
        risk: Request | None = fact.details.get("risk")
        version = self._revised_version(fact, old) if fact.kind == MovementKind.REVISION else old.version
        if risk is None and fact.kind != MovementKind.REVISION:
            return old
        insured = Insured.among(before.details | fact.changes)
        extra_cover = in_currency_of(version, old.extra_cover, old)
        proposal = proposal_of(old, insured=insured, fees=ZERO, extra_cover=extra_cover, batch="")
        proposal = replace(proposal, request=proposal.request | (risk or Request()))
        if version != old.version:
            questions = (questions_of(tariff_of(each), proposal.request) for each in (old.version, version))
            proposal.request["risk"] = still_asked(proposal.request.get("risk") or {}, *questions)
        return self._priced(fact, old, version, proposal, self._history(old, version, proposal, before.term))

    def _history(self, old: Quote, version: TariffVersion, proposal: Proposal, term: Term) -> History:
        """The term keeps the history that it began with, unless that was some driver's and the drivers have changed."""
        category = tariff_of(version).categories.get(str(proposal.request.get("category")))
        if category is None:
            return History([], [])
        drivers = named_drivers(category, proposal.request.get("risk"))
        if set(drivers) != set(named_drivers(old.compiled_category, old.request.get("risk"))):
            return self.checker.history_for(version, proposal.request, proposal.insured, term.starts)
        history = _history_of(old)
        if version == old.version:
            return history
        earlier = old.compiled_category.program.bonus_malus
        later = category.program.bonus_malus
        try:
            periods = carried_over(history.periods, earlier, later, old.version.valid_from, version.valid_from)
        except Refused as refused:
            return replace(history, refusal=refused.refusal)
        return replace(history, periods=periods)

    def _revised_version(self, fact: Fact, old: Quote) -> TariffVersion:
        in_force = self.checker.catalogue.timeline(old.version.decree.code).in_force(fact.starts)
        if Rules(old).one("revision") is None or in_force is None or in_force == old.version:
            if fact is self.entered:
                raise NotAllowed(_("On that day the policy is already on the tariff in force."), "starts")
            return old.version
        exchange_rate(fact.term.quote.version, in_force)
        return in_force

    def _renewed(self, timeline: PolicyTimeline, fact: Fact, earlier: Sequence[Span]) -> Quote:
        """The term keeps its version. It takes the risk, and after a sale the history, that now come before it."""
        own = fact.term.quote
        before = earlier[-1]
        risk = carried_risk(before.quote, own.version, fact.details.get("years", 1), fact.details.get("restated", {}))
        proposal = proposal_of(own, insured=before.insured)
        proposal = replace(proposal, request=proposal.request | risk)
        sales_then = [each for each in unreversed(timeline.facts[: fact.place]) if each.kind == MovementKind.OWNER]
        sales_now = [span.fact for span in earlier if span.fact.kind == MovementKind.OWNER]
        history = self._history(own, own.version, proposal, fact.term)
        is_sold = {each.place for each in sales_then if each.starts < fact.starts} != {each.place for each in sales_now}
        if is_sold and not any("driver" in note for note in history.notes):
            history = self._holders_history(timeline, fact.term, earlier)
        return self._priced(fact, own, own.version, proposal, history)

    def _holders_history(self, timeline: PolicyTimeline, term: Term, earlier: Sequence[Span]) -> History:
        """With this policy's own days and claims as they will stand, and not as they are stored."""
        last = earlier[-1]
        own = []
        by_owner = Rules(last.quote).one("owner_history") is not None
        for span, following in zip(earlier, [*earlier[1:], None], strict=True):
            until = span.until if following is None else min(span.until, following.starts - DAY)
            if len({normalised(each.insured.history_number(by_owner)) for each in (span, last)}) == 1:
                claims = [each for each in timeline.dossier.standing_claims if span.starts <= each.occurred_on <= until]
                own.append((new_cover(span.term, span.quote, span.insured, span.starts, until), claims))
        register = Register(self.insurer, self.by)
        return register.look_up(term.quote.version, last.quote.category, last.insured, term.starts, instead=own)

    def _priced(self, fact: Fact, old: Quote, version: TariffVersion, proposal: Proposal, history: History) -> Quote:
        def check(premium: Decimal | None) -> Checked:
            return self.checker.check_on(version, replace(proposal, premium=premium), history)

        premium = _agreed_premium(fact)
        if premium is not None and fact is not self.entered and not _is_lawful(check(premium)):
            premium = None
        checked = check(premium)
        if old.is_imported and version == old.version:
            if premium in (None, old.premium) and has_same_risk(old, proposal.request):
                return old
            if is_unsold_length(checked.outcome):
                return self._of_same_kind(in_proportion(old, checked, self.by), old)
        quote = quote_to_file(checked, self.insurer, self.by)
        same_risk = (quote.category, answers_of(quote)) == (old.category, answers_of(old))
        same_uses = (quote.request.get("also") or []) == (old.request.get("also") or [])
        same_terms = version == old.version and history.periods == _history_of(old).periods
        if same_risk and same_uses and same_terms and premium in (None, old.premium):
            return old
        _require_lawful(checked)
        same_bounds = (quote.currency, quote.minimum, quote.maximum) == (old.currency, old.minimum, old.maximum)
        if premium is None and same_bounds and (kept := agreed_price(old)):
            # The tariff prices both risks alike, so the premium that was agreed stands.
            quote = quote_to_file(check(kept[0]), self.insurer, self.by)
            if old.is_imported and quote.verdict != Verdict.COMPLIANT:
                quote = as_sold(check(kept[0]), self.insurer, self.by)
        return self._of_same_kind(quote, old)

    @staticmethod
    def _of_same_kind(quote: Quote, old: Quote) -> Quote:
        if object_details(quote) != object_details(old):
            raise NotAllowed(_("That is another kind of policy. Cancel this one and issue a new one."), "category")
        return quote
