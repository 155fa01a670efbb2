"""What one more fact would do to a policy: its cover afterwards, and the money to book. Nothing is stored."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed
from common.language import show_day

from ..models import Fact, MovementKind, Term
from ..models.facts import ENDORSEMENTS
from ..money.prices import Price
from ..money.pricing import PriceStep, price_steps, total_of
from .conditions import claim_in_the_way
from .orders import require_orders_kept
from .rating import Rater
from .state import PolicyTimeline


@dataclass(frozen=True)
class Booking:
    """`price` is the term's whole price by `steps`, less what is booked on it already."""

    term: Term
    starts: date
    steps: list[PriceStep]
    price: Price


@dataclass(frozen=True)
class Plan:
    fact: Fact
    before: PolicyTimeline
    after: PolicyTimeline
    bookings: list[Booking]


def new_fact(timeline: PolicyTimeline, kind: str, term: Term, starts: date, by: User | None, **more: Any) -> Fact:
    policy = timeline.policy
    recorded = {
        "place": len(timeline.facts) + 1,
        "recorded_on": policy.jurisdiction.today(),
        "recorded_at": timezone.now(),
        "by": by,
    }
    return Fact(policy=policy, kind=kind, term=term, starts=starts, **recorded, **more)


def plan_fact(before: PolicyTimeline, fact: Fact) -> Plan:
    dossier = before.dossier
    require_orders_kept(before, fact)
    after = PolicyTimeline(dossier, [*before.facts, fact], Rater(before.policy.insurer, fact.by, fact))
    _require_coherent(after)
    _require_claims_keep_their_cover(before, after)
    reached = _terms_reached(after, fact)
    bookings = []
    for term in dossier.terms:
        steps = price_steps(after, term)
        price = Price(currency=term.currency) + total_of(steps) - Price.total_of(dossier.movements_of(term))
        if price or term in reached or steps != price_steps(before, term):
            bookings.append(Booking(term, min(max(fact.starts, term.quote.starts), term.until), steps, price))
    return Plan(fact, before, after, bookings)


def _terms_reached(after: PolicyTimeline, fact: Fact) -> list[Term]:
    """Those that get a movement even where their price stays the same."""
    if fact.reverses:
        undone = after.facts[fact.reverses - 1]
        terms = [movement.term for movement in after.dossier.booked_by(undone)] or [fact.term]
        # A renewal made since then carries the change that is undone, and needs new documents too.
        return [*terms, *(term for term in after.terms if undone.kind in ENDORSEMENTS and term.starts > undone.starts)]
    if fact.kind not in (*ENDORSEMENTS, MovementKind.CANCELLATION):
        return [fact.term]
    terms = [term for term in after.terms if term.until >= fact.starts]
    if fact.kind == MovementKind.CORRECTION:
        # Terms that are over are corrected too, and need no new documents.
        return [term for term in terms if term.until >= fact.recorded_on] or terms[-1:]
    return terms


def _require_coherent(after: PolicyTimeline) -> None:
    for earlier, later in pairwise(after.terms):
        if later.starts <= earlier.until:
            message = _("The policy has been renewed again for the days from %(day)s. Undo that renewal first.")
            raise NotAllowed(message % {"day": show_day(later.starts)})
    if len(after.of_kind(MovementKind.CANCELLATION)) > 1:
        raise NotAllowed(_("This policy is cancelled."))


def _require_claims_keep_their_cover(before: PolicyTimeline, after: PolicyTimeline) -> None:
    """A claim may pass to another holder or risk. It cannot lose its cover, or pass to another object."""
    for claim in sorted(before.dossier.standing_claims, key=lambda claim: claim.occurred_on, reverse=True):
        was, now = (timeline.span_at(claim.occurred_on, claim.occurred_at) for timeline in (before, after))
        if was and (now is None or now.object_from != was.object_from):
            raise claim_in_the_way(claim, "starts")
