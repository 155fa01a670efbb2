"""A claim's facts: its notice, cause and evidence, third parties, deadlines, closing and reopening."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from accounts import audit
from accounts.calendar import Calendar
from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day
from common.models import take_numbers
from common.sums import ExactSum
from quotes.replay import Rules
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import add_months
from tariffs.models import Cause

from .cancelling import cited
from .line_totals import save_claim
from .models import Claim, ClaimEvent, EventKind, Policy, ThirdParty
from .prices import with_decimals

_ALWAYS = ("known_on", "notified_on", "description", "cause", "evidence", "injuries")
_BY_RULE = {
    "theft_report": ("theft_reported", "recovered_on"),
    "exclusion": ("denial",),
    "exoneration": ("denial",),
    "official_report": ("state_vehicle", "official_report"),
    "joint_declaration_cap": ("state_vehicle", "intoxication", "joint_declaration_on"),
    "shared_fault": ("shared_fault",),
    "property_reimbursement": ("invited_to_appraisal",),
    "judgment_lapse": ("judgment_on", "judgment_lodged_on"),
}
_AMOUNTS = ("reserve", "paid", "recourse", "recovered")
_DAYS = ("known_on", "notified_on", "joint_declaration_on", "judgment_on", "judgment_lodged_on")


def facts_asked(rules: Rules) -> list[str]:
    """The facts that a claim records under these rules, besides the day of the accident."""
    by_rule = [name for kind, names in _BY_RULE.items() if rules.one(kind) for name in names]
    return list(dict.fromkeys([*_ALWAYS, *by_rule]))


def record_event(claim: Claim, kind: EventKind, by: User | None, day: date | None = None, **facts: Any) -> ClaimEvent:
    """Add an event, within an act, and bring the claim's totals up to it."""
    today = claim.jurisdiction.today()
    amounts = {name: with_decimals(facts.get(name, ZERO), claim.cover.term) for name in _AMOUNTS}
    event = claim.events.create(kind=kind, by=by, day=day or today, booked_on=today, **facts | amounts)
    claim.reserve += event.reserve
    claim.paid += event.paid
    claim.recovered += event.recovered
    if event.paid and claim.first_paid_at is None:
        claim.first_paid_at = event.at
    save_claim(claim)
    audit.record(audit.Action.CLAIM_CHANGED, by, claim, kind=kind, event=event.pk, seal=audit.seal(event))
    return event


def require_open(claim: Claim) -> None:
    claim.refresh_from_db()
    if claim.closed_on:
        raise NotAllowed(_("This claim is closed. Reopen it first."))


def require_past(claim: Claim, day: date | None, field: str) -> None:
    if day and not claim.occurred_on <= day <= claim.jurisdiction.today():
        days = {"first": show_day(claim.occurred_on), "last": show_day(claim.jurisdiction.today())}
        raise NotAllowed(_("Choose a day from %(first)s to %(last)s.") % days, field)


@act()
def notify_claim(
    policy: Policy, occurred_on: date, facts: Mapping[str, Any], by: User, attachment: Any = None
) -> Claim:
    """The same notice sent twice in a day, as by a double click, records one claim."""
    today, cover = policy.jurisdiction.today(), policy.covers.in_force(occurred_on).first()
    if occurred_on > today:
        raise NotAllowed(_("That day is still to come."), "occurred_on")
    if cover is None:
        raise NotAllowed(_("The policy gives no cover on that day."), "occurred_on")
    twins = policy.claims.filter(occurred_on=occurred_on, description=facts.get("description", ""))
    if twin := twins.filter(events__kind=EventKind.NOTICE, events__booked_on=today).first():
        return twin
    claim = Claim(
        **{name: getattr(cover, name) for name in ("insurer", "jurisdiction", "policy", "decree", "category")},
        number=take_numbers(policy.insurer.series("K", policy.jurisdiction))[0],
        cover=cover,
        currency=cover.term.currency,
        occurred_on=occurred_on,
        known_on=occurred_on,
        notified_on=today,
    )
    changes = _apply(claim, facts)
    save_claim(claim)
    record_event(claim, EventKind.NOTICE, by, claim.notified_on, changes=changes, attachment=attachment or "")
    return claim


@act()
def change_claim(claim: Claim, facts: Mapping[str, Any], by: User, attachment: Any = None, note: str = "") -> None:
    require_open(claim)
    changes = _apply(claim, facts)
    if not (changes or attachment):
        raise NotAllowed(_("Nothing has changed."))
    record_event(claim, EventKind.CHANGE, by, changes=changes, attachment=attachment or "", note=note)
    if claim.denial:
        release_reserves(claim, by)


def _apply(claim: Claim, facts: Mapping[str, Any]) -> dict[str, Any]:
    rules, changes = Rules(claim.cover.quote), {}
    asked, former_cause, former_evidence = facts_asked(rules), claim.cause, claim.evidence
    for name, value in facts.items():
        if name not in asked and value:
            raise NotAllowed(_("This tariff has no rule on “%(name)s”.") % {"name": name}, name)
        if name in asked and value != getattr(claim, name) and not (value is None and name in _ALWAYS):
            setattr(claim, name, value)
            changes[name] = value.isoformat() if isinstance(value, date) else value
    if claim.cause != former_cause and claim.evidence and claim.evidence == former_evidence:
        raise NotAllowed(_("That evidence was given for another cause. Replace it or remove it."), "evidence")
    _require_consistent(claim, rules)
    claim.proven_cause = claim.cause if _is_proven(claim, rules) else Cause.AT_FAULT
    calendar = Calendar(claim.jurisdiction)
    days = (claim.cause == Cause.THEFT and rules.figure("theft_notice")) or rules.figure("accident_notice")
    claim.notice_due = calendar.business_days_after(claim.known_on, int(days)) if days else None
    claim.notified_late = bool(claim.notice_due and claim.notified_on > claim.notice_due)
    days, handed_in = rules.figure("joint_declaration_days"), claim.joint_declaration_on
    claim.payment_due = calendar.business_days_after(handed_in, int(days)) if days and handed_in else None
    return changes


def _require_consistent(claim: Claim, rules: Rules) -> None:
    for name in _DAYS:
        require_past(claim, getattr(claim, name), name)
    if claim.denial and claim.denial not in [rule.code for rule in rules.all("exclusion", "exoneration")]:
        raise NotAllowed(_("The policy has no such exclusion."), "denial")
    if claim.denial and claim.paid:
        raise NotAllowed(_("Something was already paid on this claim. Record recourse instead."), "denial")
    cap = rules.one("joint_declaration_cap")
    if cap and claim.joint_declaration_on and (claim.injuries or claim.state_vehicle or claim.intoxication):
        message = _("A joint declaration is barred by injuries, a State vehicle or intoxication (%(source)s).")
        raise NotAllowed(message % {"source": cap.source}, "joint_declaration_on")


def _is_proven(claim: Claim, rules: Rules) -> bool:
    if claim.cause == Cause.THEFT and rules.one("theft_report"):
        before_recovery = claim.recovered_on is None or claim.occurred_on <= claim.recovered_on
        return bool(claim.evidence) and claim.theft_reported and before_recovery
    return bool(claim.evidence)


@act()
def add_third_party(claim: Claim, by: User, name: str, identity: str = "", contact: str = "") -> ThirdParty:
    require_open(claim)
    party, is_new = claim.third_parties.get_or_create(name=name, identity=identity, defaults={"contact": contact})
    if is_new:
        record_event(claim, EventKind.THIRD_PARTY, by, third_party=party)
    return party


def reserves_by_damage(claim: Claim) -> dict[str, Any]:
    return dict(claim.events.order_by().values_list("damage").annotate(total=ExactSum("reserve")))


def release_reserves(claim: Claim, by: User | None, day: date | None = None) -> None:
    for damage, reserve in reserves_by_damage(claim).items():
        if reserve:
            record_event(claim, EventKind.RESERVE, by, day, damage=damage, reserve=-reserve)


@act()
def close_claim(claim: Claim, by: User, note: str = "") -> None:
    require_open(claim)
    release_reserves(claim, by)
    claim.closed_on = claim.jurisdiction.today()
    record_event(claim, EventKind.CLOSING, by, note=note)


@act()
def reopen_claim(claim: Claim, by: User, note: str) -> None:
    claim.refresh_from_db()
    if not claim.closed_on:
        raise NotAllowed(_("This claim is open."))
    claim.closed_on = None
    record_event(claim, EventKind.REOPENING, by, note=note)


@dataclass(frozen=True)
class Deadline:
    label: str
    day: date
    late: bool


def deadlines(claim: Claim) -> list[Deadline]:
    rules, today, found = Rules(claim.cover.quote), claim.jurisdiction.today(), []
    notice = (claim.cause == Cause.THEFT and rules.one("theft_notice")) or rules.one("accident_notice")
    if notice and claim.notice_due:
        found.append(Deadline(cited(notice), claim.notice_due, claim.notified_late))
    if (payment := rules.one("joint_declaration_days")) and claim.payment_due:
        found.append(Deadline(cited(payment), claim.payment_due, claim.payment_overdue))
    last_payment = claim.events.filter(kind=EventKind.PAYMENT).order_by("day").last()
    first_recourse = claim.events.filter(kind=EventKind.RECOURSE).first()
    for kind, since, done_on in (
        ("claim_lapse", claim.occurred_on, claim.notified_on),
        ("recourse_lapse", last_payment and last_payment.day, first_recourse and first_recourse.day),
        ("judgment_lapse", claim.judgment_on, claim.judgment_lodged_on),
    ):
        if (rule := rules.one(kind)) and since:
            day = add_months(since, int(rules.figure_of(rule) or 0))
            found.append(Deadline(cited(rule), day, (done_on or today) > day))
    return found
