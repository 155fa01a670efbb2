"""A policy that its decree renews stays covered while the authority decides on a price that the tariff lacks."""

from copy import deepcopy
from typing import Any

from accounts.models import User
from quotes.filing import Checked, QuoteChecker
from quotes.insured import History
from quotes.models import Review
from tariffs.engine import Refusal

from ..models import Flag, FlagKind, MovementKind, Term
from .dossier import dossier_of
from .planning import new_fact, plan_fact
from .recording import record_plan
from .state import PolicyTimeline


def highest_priced(checker: QuoteChecker, referred: Checked) -> Checked | None:
    """The same risk with as many of its latest claims as the tariff has a price for."""
    periods = deepcopy(referred.request.get("history") or [])
    version = referred.outcome.version
    while version and periods and periods[-1]["claims"]:
        periods[-1]["claims"].pop()
        checked = checker.check_on(version, referred.proposal, History(periods, referred.history_notes))
        if not isinstance(checked.outcome.result, Refusal):
            return checked
    return None


def awaits_the_authority(timeline: PolicyTimeline, term: Term) -> bool:
    numbers = [
        fact.details["referral"] for fact in timeline.openings if fact.term == term and "referral" in fact.details
    ]
    return bool(numbers) and Review.objects.get(quote__number=numbers[0]).is_open


def book_authorised_premium(review: Review, by: User, **_signal: Any) -> None:
    """It holds from the term's first day, and the difference from the provisional price is billed."""
    number = review.quote.number
    for flag in Flag.objects.filter(kind=FlagKind.PROVISIONAL, note=number, undone=False):
        timeline = PolicyTimeline(dossier_of(flag.policy))
        renewal = next(fact for fact in timeline.openings if fact.details.get("referral") == number)
        if timeline.span_at(renewal.starts):
            kind = MovementKind.AUTHORISATION
            details = {"referral": number}
            record_plan(
                plan_fact(timeline, new_fact(timeline, kind, renewal.term, renewal.starts, by, details=details))
            )
