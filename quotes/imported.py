"""The quote of a policy sold outside the register. It records what the tariff says, and keeps its own price."""

from dataclasses import replace
from datetime import date, timedelta

from django.utils.translation import gettext as _

from accounts.models import Insurer, User
from common.acts import NotAllowed
from tariffs.catalogue import Outcome, rate_on
from tariffs.engine import Rating, Refusal
from tariffs.engine.arithmetic import EXACT, ZERO
from tariffs.engine.messages import Refused
from tariffs.engine.questions import read_answers
from tariffs.engine.request import Request
from tariffs.engine.term import DaysOfCover
from tariffs.models import TariffVersion
from tariffs.wording.words import say

from .filing import Checked, quote_of
from .models import Quote, Verdict
from .money import rounded
from .replay import answers_of

# Two terms whose lengths differ by no more than this can have the same price.
ABOUT_AS_LONG = timedelta(days=31)


def as_sold(checked: Checked, insurer: Insurer, by: User | None) -> Quote:
    """Not stored. Its request has to give both of its days."""
    term = DaysOfCover.between(
        date.fromisoformat(checked.request["date"]), date.fromisoformat(checked.request["until"] or "")
    )
    quote = quote_of(checked, term, insurer, by)
    quote.verdict = Verdict.IMPORTED
    if predates_tariff(quote):
        quote.levies = ZERO
    return quote


def predates_tariff(quote: Quote) -> bool:
    """It was sold before there was a tariff, and so with none of its levies."""
    return quote.is_imported and quote.starts < quote.version.valid_from


def is_unsold_length(outcome: Outcome) -> bool:
    return isinstance(outcome.result, Refusal) and outcome.result.field == "until"


def for_usual_term(version: TariffVersion, request: Request) -> Outcome:
    return rate_on(version, {**request, "until": None})


def has_same_risk(quote: Quote, request: Request) -> bool:
    """It needs no rating, which such a quote may not have."""
    if (request.get("category"), request.get("also") or []) != (quote.category, quote.request.get("also") or []):
        return False
    try:
        return read_answers(quote.compiled_category.questions, request.get("risk") or {}) == answers_of(quote)
    except Refused:
        return False


def in_proportion(old: Quote, checked: Checked, by: User | None) -> Quote:
    """Another risk, on a term whose length has no price. Its premium moves as that of the usual term would."""
    was, now = (for_usual_term(old.version, request).result for request in (old.request, checked.request))
    if isinstance(now, Refusal):
        raise NotAllowed(say(now.message), now.field)
    if checked.proposal.premium is not None:
        raise NotAllowed(_("The tariff does not sell a term of this length. Leave the premium empty."), "premium")
    if not (isinstance(was, Rating) and was.minimum and old.premium is not None):
        raise NotAllowed(_("That is another kind of policy. Cancel this one and issue a new one."), "category")
    premium = rounded(EXACT.divide(old.premium * now.minimum, was.minimum), old.version)
    return as_sold(replace(checked, proposal=replace(checked.proposal, premium=premium)), old.insurer, by)
