"""A claim's reserve, and recourse against the insured."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from common.language import show_day
from quotes.replay import cited
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import add_months
from tariffs.models import Damage

from ..models import Claim, ClaimEvent, EventKind
from ..money.prices import converted
from .covers import damages, rules_of
from .events import (
    record_event,
    require_above_zero,
    require_covered,
    require_open,
    require_past,
    require_standing,
    reserves_by_damage,
)
from .limits import at_most
from .state import standing_events

GROUNDS = ("recourse", "property_reimbursement")


def _require_within(claim: Claim, amount: Decimal, left: Decimal, why: str) -> None:
    if amount > left:
        raise at_most(left, claim.currency, why)


def _sum(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


@insurers_act
def set_reserve(claim: Claim, by: User, damage: str, amount: Decimal, note: str = "") -> None:
    """`amount` is what is still expected to be paid for that kind of damage."""
    require_open(claim)
    if amount:
        require_above_zero(amount)
        require_covered(claim, rules_of(claim))
    if damage not in (*damages(claim), *(() if amount else reserves_by_damage(claim))):
        raise NotAllowed(_("The policy does not cover that kind of damage."), "damage")
    if change := amount - reserves_by_damage(claim).get(damage, ZERO):
        record_event(claim, EventKind.RESERVE, by, damage=damage, reserve=change, note=note)


@insurers_act
def record_recourse(claim: Claim, by: User, ground: str, amount: Decimal, day: date, note: str = "") -> ClaimEvent:
    """Record what the insured has to pay back, on one of the decree's grounds."""
    require_open(claim)
    rules = rules_of(claim)
    events = standing_events(list(claim.events.all()))
    rule = next((each for each in rules.all(*GROUNDS) if each.code == ground), None)
    if rule is None:
        raise NotAllowed(_("The policy has no such ground of recourse."), "ground")
    require_above_zero(amount)
    require_past(claim, day, "day")
    payments = [event for event in events if event.paid]
    _require_within(claim, amount, claim.paid - _sum(e.recourse for e in events), _("Recourse is for what was paid."))
    on_ground = _sum(event.recourse for event in events if event.ground == ground)
    if rule.kind == "property_reimbursement":
        if not claim.invited_to_appraisal:
            raise NotAllowed(_("Record first that the owner was invited to the appraisal."), "ground")
        paid = _sum(event.paid for event in payments if event.damage == Damage.PROPERTY)
        _require_within(claim, amount, paid - on_ground, cited(rule))
    if (cap := rules.figure_of(rule)) is not None:
        # An article's cap is for the claim, on however many of its grounds.
        alike = [
            each.code for each in rules.all(*GROUNDS) if (each.source, rules.figure_of(each)) == (rule.source, cap)
        ]
        used = _sum(event.recourse for event in events if event.ground in alike)
        _require_within(claim, amount, converted(cap, claim.cover.term, claim.cover.quote) - used, cited(rule))
    if months := rules.figure("recourse_lapse"):
        lapses = {event: add_months(event.day, int(months)) for event in payments}
        alive = _sum(event.paid for event, last_day in lapses.items() if day <= last_day)
        lapsed = max((last_day for last_day in lapses.values() if day > last_day), default=day)
        _require_within(claim, amount, alive, _("Recourse for the rest lapsed on %(day)s.") % {"day": show_day(lapsed)})
    return record_event(claim, EventKind.RECOURSE, by, day, ground=ground, recourse=amount, note=note)


@insurers_act
def record_recovery(claim: Claim, by: User, amount: Decimal, day: date, note: str = "") -> ClaimEvent:
    """Money may come back long after a claim is closed."""
    require_standing(claim)
    require_above_zero(amount)
    require_past(claim, day, "day")
    owed = _sum(event.recourse for event in claim.events.all()) - claim.recovered
    _require_within(claim, amount, owed, _("Only what was recorded as recourse can be recovered."))
    return record_event(claim, EventKind.RECOVERY, by, day, recovered=amount, note=note)
