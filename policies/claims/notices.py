"""A claim's facts: its notice, cause and evidence, third parties, closing and reopening."""

from collections.abc import Mapping
from datetime import date, time
from typing import Any

from django.utils.translation import gettext as _

from accounts.calendar import Calendar
from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from common.language import show_day
from common.models import take_numbers
from quotes.replay import Rules
from tariffs.models import Cause

from ..history.line_totals import save_claim
from ..models import Claim, Cover, EventKind, Policy, ThirdParty
from ..timeline.dossier import dossier_of
from ..timeline.recording import follow_claims
from ..timeline.state import PolicyTimeline
from ..timeline.victims import cover_that_answers
from .covers import rules_of
from .events import record_event, release_reserves, require_open, require_past, require_standing
from .fitting import is_overpaid, overpaid_mark, require_within_limits
from .limits import standing_payments
from .questions import ClaimQuestions
from .settling import is_total_loss
from .state import ALWAYS, BY_TARIFF, facts_asked, ground_of_denial, proven_cause

_DAYS = ("known_on", "notified_on", "joint_declaration_on", "judgment_on", "judgment_lodged_on")
_WHEN = ("occurred_on", "occurred_at")


def _cover_at(policy: Policy, day: date, hour: time | None) -> Cover:
    timeline = PolicyTimeline(dossier_of(policy))
    today = policy.jurisdiction.today()
    if day > today:
        raise NotAllowed(_("That day is still to come."), "occurred_on")
    if day == today and hour and hour > policy.jurisdiction.hour_now():
        raise NotAllowed(_("That hour is still to come."), "occurred_at")
    if cover := cover_that_answers(timeline, day, hour):
        return cover
    if hour and cover_that_answers(timeline, day, None):
        raise NotAllowed(_("The policy gives no cover at that hour."), "occurred_at")
    raise NotAllowed(_("The policy gives no cover on that day."), "occurred_on")


@insurers_act
def notify_claim(
    policy: Policy, occurred_on: date, facts: Mapping[str, Any], by: User, attachment: Any = None
) -> Claim:
    """Open a claim on the cover that the policy gave on the day of the accident.

    The same notice sent twice in a day, as by a double click, records one claim.
    """
    today = policy.jurisdiction.today()
    cover = _cover_at(policy, occurred_on, facts.get("occurred_at"))
    twins = policy.claims.filter(occurred_on=occurred_on, description=facts.get("description", ""), voided_on=None)
    twins = twins.filter(occurred_at=facts.get("occurred_at"))
    if twin := twins.filter(events__kind=EventKind.NOTICE, events__booked_on=today).first():
        return twin
    claim = Claim(
        **{name: getattr(cover, name) for name in ("insurer", "jurisdiction", "policy", "decree_id", "category")},
        number=take_numbers(policy.insurer.series("K", policy.jurisdiction))[0],
        cover=cover,
        currency=cover.term.currency,
        occurred_on=occurred_on,
        known_on=occurred_on,
        notified_on=today,
    )
    changes = {"occurred_on": occurred_on.isoformat(), **_apply(claim, facts)}
    _derive(claim)
    save_claim(claim)
    record_event(claim, EventKind.NOTICE, by, claim.notified_on, changes=changes, attachment=attachment or "")
    follow_claims(dossier_of(policy), by, claim.number)
    return claim


@insurers_act
def change_claim(claim: Claim, facts: Mapping[str, Any], by: User, attachment: Any = None, note: str = "") -> None:
    """The day and hour of the accident can be corrected even once the claim is closed."""
    require_standing(claim)
    former_day = claim.occurred_on
    former_cover = claim.cover_id
    facts = dict(facts)
    is_redated = facts.get("occurred_on") not in (None, former_day)
    if is_redated and claim.known_on == former_day and facts.get("known_on") in (None, former_day):
        facts["known_on"] = facts["occurred_on"]
    was_overpaid = is_overpaid(claim)
    changes = _apply(claim, facts)
    if not (changes or attachment):
        raise NotAllowed(_("Nothing has changed."))
    if claim.closed_on and (
        attachment or changes.keys() - {*_WHEN, *(("known_on", "notified_on") if is_redated else ())}
    ):
        raise NotAllowed(_("This claim is closed. Reopen it first."))
    reconsider(claim)
    if claim.cover_id != former_cover:
        require_room_on_its_new_day(claim)
    changes |= overpaid_mark(claim, was_overpaid)
    if is_redated:
        require_no_depreciation(claim)
        changes["formerly_occurred_on"] = former_day.isoformat()
    record_event(claim, EventKind.CHANGE, by, changes=changes, attachment=attachment or "", note=note)
    if ground_of_denial(claim, rules_of(claim)):
        release_reserves(claim, by)
    follow_claims(dossier_of(claim.policy), by, claim.number)


def require_room_on_its_new_day(claim: Claim) -> None:
    try:
        require_within_limits(claim)
    except NotAllowed as refusal:
        message = _("The cover of that day would not have paid what was paid. Undo the payment first. %(why)s")
        raise NotAllowed(message % {"why": refusal}, "occurred_on") from refusal


def require_no_depreciation(claim: Claim) -> None:
    if any(map(is_total_loss, standing_payments(claim=claim))):
        raise NotAllowed(
            _("A total loss was worked out from the accident's day. Undo that payment first."), "occurred_on"
        )


def _apply(claim: Claim, facts: Mapping[str, Any]) -> dict[str, Any]:
    asked = ["occurred_on", *facts_asked(Rules(claim.cover.quote))]
    changes = {}
    former_cause = claim.cause
    former_evidence = claim.evidence
    if any(name in facts for name in BY_TARIFF):
        questions = ClaimQuestions(claim.policy, claim)
        asked = [*asked, *BY_TARIFF]
        driver = questions.read_driver(facts.get("driver", claim.driver))
        facts = {**facts, "driver": driver, "answers": questions.read_answers(claim.answers, facts.get("answers", {}))}
    for name, value in facts.items():
        if name not in asked and value:
            raise NotAllowed(_("This tariff has no rule on “%(name)s”.") % {"name": name}, name)
        if name in asked and value != getattr(claim, name) and not (value is None and name in (*ALWAYS, "occurred_on")):
            setattr(claim, name, value)
            changes[name] = value.isoformat() if isinstance(value, date | time) else value
    if claim.cause != former_cause and claim.evidence and claim.evidence == former_evidence:
        raise NotAllowed(_("That evidence was given for another cause. Replace it or remove it."), "evidence")
    return changes


def reconsider(claim: Claim) -> None:
    """After its facts have changed: find its cover again, check them, and work out what follows from them."""
    cover = _cover_at(claim.policy, claim.occurred_on, claim.occurred_at)
    if cover.term.currency != claim.currency:
        message = _("On that day the policy was in another currency. Void this claim and notify it again.")
        raise NotAllowed(message, "occurred_on")
    payments = claim.events.filter(kind=EventKind.PAYMENT, reversal=None, day__lt=claim.occurred_on)
    if earlier := payments.order_by("day").first():
        message = _("Something was paid on %(day)s, before that day. Undo the payment first.")
        raise NotAllowed(message % {"day": show_day(earlier.day)}, "occurred_on")
    claim.cover = cover
    claim.category = cover.category
    _derive(claim)


def _derive(claim: Claim) -> None:
    rules = Rules(claim.cover.quote)
    calendar = Calendar(claim.jurisdiction)
    _require_consistent(claim, rules)
    claim.proven_cause = proven_cause(claim, rules)
    days = (claim.cause == Cause.THEFT and rules.figure("theft_notice")) or rules.figure("accident_notice")
    claim.notice_due = calendar.business_days_after(claim.known_on, int(days)) if days else None
    claim.notified_late = bool(claim.notice_due and claim.notified_on > claim.notice_due)
    days = rules.figure("joint_declaration_days")
    handed_in = claim.joint_declaration_on
    claim.payment_due = calendar.business_days_after(handed_in, int(days)) if days and handed_in else None


def _require_consistent(claim: Claim, rules: Rules) -> None:
    for name in _DAYS:
        require_past(claim, getattr(claim, name), name)
    if claim.denial and claim.denial not in [rule.code for rule in rules.all("exclusion", "exoneration")]:
        raise NotAllowed(_("The policy has no such exclusion."), "denial")
    if claim.denial and claim.paid:
        raise NotAllowed(_("Something was already paid on this claim. Record recourse instead."), "denial")
    cap = rules.one("joint_declaration_cap")
    if cap and claim.joint_declaration_on and claim.bars_joint_declaration:
        message = _("A joint declaration is barred by injuries, a State vehicle or intoxication (%(source)s).")
        raise NotAllowed(message % {"source": cap.source}, "joint_declaration_on")


@insurers_act
def add_third_party(
    claim: Claim, by: User, name: str, identity: str = "", contact: str = "", role: str = ""
) -> ThirdParty:
    """Add someone whom the claim may pay. Adding the same person again gives the same third party."""
    require_open(claim)
    party = claim.standing_third_parties.filter(name=name, identity=identity).first()
    if party and role not in ("", party.role):
        raise NotAllowed(_("This person is already on the claim, in another role. Undo that first."), "role")
    if party is None:
        party = claim.third_parties.create(name=name, identity=identity, contact=contact, role=role)
        record_event(claim, EventKind.THIRD_PARTY, by, third_party=party)
    return party


@insurers_act
def close_claim(claim: Claim, by: User, note: str = "") -> None:
    """Close the claim today, and release its reserves."""
    require_open(claim)
    release_reserves(claim, by)
    claim.closed_on = claim.jurisdiction.today()
    record_event(claim, EventKind.CLOSING, by, note=note)


@insurers_act
def reopen_claim(claim: Claim, by: User, note: str) -> None:
    require_standing(claim)
    if not claim.closed_on:
        raise NotAllowed(_("This claim is open."))
    claim.closed_on = None
    record_event(claim, EventKind.REOPENING, by, note=note)
