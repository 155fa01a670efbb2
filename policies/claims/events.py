"""Adds an event to a claim, and keeps the claim's totals up to it."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from audit import log
from common.acts import NotAllowed
from common.sums import ExactSum
from quotes.replay import Rules, cited
from tariffs.engine.arithmetic import ZERO

from ..history.line_totals import save_claim
from ..models import Claim, ClaimEvent, Cover, EventKind
from ..money.prices import with_decimals
from ..timeline.conditions import choose_a_day
from .fitting import is_overpaid, overpaid_mark
from .state import ground_of_denial

AMOUNTS = ("reserve", "paid", "recourse", "recovered")


def record_event(claim: Claim, kind: EventKind, by: User | None, day: date | None = None, **facts: Any) -> ClaimEvent:
    """Add an event, within an act, and bring the claim's totals up to it."""
    today = claim.jurisdiction.today()
    amounts = {name: with_decimals(facts.get(name, ZERO), claim.cover.term) for name in AMOUNTS}
    event = claim.events.create(kind=kind, by=by, day=day or today, booked_on=today, **facts | amounts)
    claim.reserve += event.reserve
    claim.paid += event.paid
    claim.recovered += event.recovered
    if kind == EventKind.PAYMENT and event.paid and claim.first_paid_at is None:
        claim.first_paid_at = event.at
    save_claim(claim)
    reason = event.note if kind in (EventKind.VOID, EventKind.REVERSAL) else ""
    log.record(log.Action.CLAIM_CHANGED, by, claim, reason=reason, kind=kind, event=event.pk, seal=log.seal(event))
    return event


def move_claim(claim: Claim, cover: Cover, by: User | None) -> None:
    """The cover of its day was corrected, or a change from before it came in late."""
    was_overpaid = is_overpaid(claim)
    claim.cover = cover
    claim.category = cover.category
    record_event(claim, EventKind.MOVE, by, automatic=True, changes=overpaid_mark(claim, was_overpaid))


def require_standing(claim: Claim) -> None:
    claim.refresh_from_db()
    if claim.voided_on:
        raise NotAllowed(_("This claim is void."))


def require_open(claim: Claim) -> None:
    require_standing(claim)
    if claim.closed_on:
        raise NotAllowed(_("This claim is closed. Reopen it first."))


def require_above_zero(amount: Decimal) -> None:
    if amount <= 0:
        raise NotAllowed(_("Enter a number above zero."), "amount")


def require_covered(claim: Claim, rules: Rules) -> None:
    if rule := ground_of_denial(claim, rules):
        raise NotAllowed(_("This claim is not covered: %(rule)s") % {"rule": cited(rule)})


def require_past(claim: Claim, day: date | None, field: str) -> None:
    if day and not claim.occurred_on <= day <= claim.jurisdiction.today():
        raise choose_a_day(claim.occurred_on, claim.jurisdiction.today(), field)


def reserves_by_damage(claim: Claim) -> dict[str, Any]:
    return dict(claim.events.order_by().values_list("damage").annotate(total=ExactSum("reserve")))


def bring_reserves_to(claim: Claim, wanted: Mapping[str, Decimal], by: User | None, day: date | None = None) -> None:
    booked = reserves_by_damage(claim)
    for damage in sorted({*booked, *wanted}):
        if change := wanted.get(damage, ZERO) - booked.get(damage, ZERO):
            record_event(claim, EventKind.RESERVE, by, day, damage=damage, reserve=change, automatic=True)


def release_reserves(claim: Claim, by: User | None, day: date | None = None) -> None:
    bring_reserves_to(claim, {}, by, day)
