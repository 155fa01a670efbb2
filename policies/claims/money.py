"""A claim's money: its reserve, payments within the limits, and recourse against the insured."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day, show_money
from quotes.replay import Rules, cited
from tariffs.engine.arithmetic import HUNDRED, ZERO
from tariffs.engine.spec import PolicyRule
from tariffs.engine.term import add_months
from tariffs.models import Damage

from ..models import Claim, ClaimEvent, EventKind, ThirdParty
from ..money.prices import as_money, converted
from ..timeline.victims import LIMITS
from .events import record_event, require_open, require_past, require_standing, reserves_by_damage
from .state import standing_events

GROUNDS = ("recourse", "property_reimbursement")


def damages(claim: Claim) -> list[Damage]:
    """Injury and property, and whatever else this policy has a limit for."""
    rules = Rules(claim.cover.quote)
    limited = {rule.subject for rule in rules.all(*LIMITS) if rules.figure_of(rule) is not None}
    return [damage for damage in Damage if damage in (Damage.BODILY, Damage.PROPERTY) or damage in limited]


def _require_amount(claim: Claim, amount: Decimal, damage: str | None = None, zero: bool = False) -> None:
    if amount < 0 or not (amount or zero):
        raise NotAllowed(_("Enter a number above zero."), "amount")
    if damage is not None and damage not in damages(claim):
        raise NotAllowed(_("The policy does not cover that kind of damage."), "damage")


def _require_covered(claim: Claim, rules: Rules) -> None:
    for rule in rules.all("exclusion", "exoneration"):
        if rule.code == claim.denial:
            raise NotAllowed(_("This claim is not covered: %(rule)s") % {"rule": cited(rule)})


def _require_within(claim: Claim, amount: Decimal, left: Decimal, why: str) -> None:
    if amount > left:
        message = _("At most %(amount)s is left. %(why)s")
        raise NotAllowed(message % {"amount": show_money(max(left, ZERO), claim.currency), "why": why}, "amount")


def _sum(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


@act()
def set_reserve(claim: Claim, by: User, damage: str, amount: Decimal, note: str = "") -> None:
    """`amount` is what is still expected to be paid for that kind of damage."""
    require_open(claim)
    _require_amount(claim, amount, damage, zero=True)
    _require_covered(claim, Rules(claim.cover.quote))
    if change := amount - reserves_by_damage(claim).get(damage, ZERO):
        record_event(claim, EventKind.RESERVE, by, damage=damage, reserve=change, note=note)


@act()
def pay_claim(
    claim: Claim, by: User, damage: str, amount: Decimal, day: date, third_party: ThirdParty, note: str = ""
) -> ClaimEvent:
    """Where fault cannot be placed, `amount` is the whole damage, and this policy pays its share of it."""
    require_open(claim)
    rules, term = Rules(claim.cover.quote), claim.cover.term
    _require_amount(claim, amount, damage)
    require_past(claim, day, "day")
    _require_covered(claim, rules)
    if third_party not in claim.standing_third_parties:
        raise NotAllowed(_("The claim has no such third party. Add it first."), "third_party")
    report = rules.one("official_report")
    if report and (claim.injuries or claim.state_vehicle or damage == Damage.BODILY) and not claim.official_report:
        raise NotAllowed(_("Record the authorities' report first: %(rule)s") % {"rule": cited(report)})
    share, changes = rules.figure("shared_fault") if claim.shared_fault else None, {}
    if share:
        amount, changes = as_money(amount * share / HUNDRED, term), {"share": str(share), "assessed": str(amount)}
    _require_room(claim, _payments(claim), damage, amount, third_party.pk)
    released = min(amount, reserves_by_damage(claim).get(damage, ZERO))
    return record_event(
        claim,
        EventKind.PAYMENT,
        by,
        day,
        damage=damage,
        third_party=third_party,
        paid=amount,
        reserve=-released,
        note=note,
        changes=changes,
    )


def _payments(claim: Claim) -> list[ClaimEvent]:
    return list(claim.events.filter(kind=EventKind.PAYMENT, reversal=None))


def _require_room(claim: Claim, earlier: list[ClaimEvent], damage: str, amount: Decimal, party: int | None) -> None:
    quote, rules = claim.cover.quote, Rules(claim.cover.quote)
    for rule in rules.all(*LIMITS, *(["joint_declaration_cap"] if claim.joint_declaration_on else [])):
        limit = rules.figure_of(rule)
        if rule.kind == "joint_declaration_cap" and damage != Damage.PROPERTY:
            raise NotAllowed(cited(rule), "damage")
        if limit is not None and rule.subject in ("", damage):
            used = _sum(each.paid for each in earlier if _counts_against(rule, each, party))
            _require_within(claim, amount, converted(limit, claim.cover.term, quote) - used, cited(rule))


def _counts_against(rule: PolicyRule, payment: ClaimEvent, party: int | None) -> bool:
    same_person = rule.kind == "accident_limit" or payment.third_party_id == party
    return same_person and rule.subject in ("", payment.damage)


def require_within_limits(claim: Claim) -> None:
    """What has been paid has to fit the claim's cover as it now stands."""
    payments = _payments(claim)
    for number, payment in enumerate(payments):
        _require_amount(claim, payment.paid, payment.damage, zero=True)
        _require_room(claim, payments[:number], payment.damage, payment.paid, payment.third_party_id)


@act()
def record_recourse(claim: Claim, by: User, ground: str, amount: Decimal, day: date, note: str = "") -> ClaimEvent:
    """Record what the insured has to pay back, on one of the decree's grounds."""
    require_open(claim)
    rules, events = Rules(claim.cover.quote), standing_events(list(claim.events.all()))
    rule = next((each for each in rules.all(*GROUNDS) if each.code == ground), None)
    if rule is None:
        raise NotAllowed(_("The policy has no such ground of recourse."), "ground")
    _require_amount(claim, amount)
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
        _require_within(claim, amount, converted(cap, claim.cover.term, claim.cover.quote) - on_ground, cited(rule))
    if months := rules.figure("recourse_lapse"):
        lapses = {event: add_months(event.day, int(months)) for event in payments}
        alive = _sum(event.paid for event, last_day in lapses.items() if day <= last_day)
        lapsed = max((last_day for last_day in lapses.values() if day > last_day), default=day)
        _require_within(claim, amount, alive, _("Recourse for the rest lapsed on %(day)s.") % {"day": show_day(lapsed)})
    return record_event(claim, EventKind.RECOURSE, by, day, ground=ground, recourse=amount, note=note)


@act()
def record_recovery(claim: Claim, by: User, amount: Decimal, day: date, note: str = "") -> ClaimEvent:
    """Money may come back long after a claim is closed."""
    require_standing(claim)
    _require_amount(claim, amount)
    require_past(claim, day, "day")
    owed = _sum(event.recourse for event in claim.events.all()) - claim.recovered
    _require_within(claim, amount, owed, _("Only what was recorded as recourse can be recovered."))
    return record_event(claim, EventKind.RECOVERY, by, day, recovered=amount, note=note)
