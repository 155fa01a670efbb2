"""Reads a claim off its events: its facts, whether it is open, and its money. It stores nothing."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from quotes.replay import Rules
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.spec import PolicyRule
from tariffs.models import Cause

from ..models import Claim, ClaimEvent, EventKind

ALWAYS = ("known_on", "notified_on", "description", "cause", "evidence", "injuries")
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
BY_TARIFF = ("driver", "answers")
FACTS = tuple(
    dict.fromkeys(
        ["occurred_on", "occurred_at", *ALWAYS, *(n for names in _BY_RULE.values() for n in names), *BY_TARIFF]
    )
)


def facts_asked(rules: Rules) -> list[str]:
    """The facts that a claim records under these rules, besides the day of the accident."""
    by_rule = [name for kind, names in _BY_RULE.items() if rules.one(kind) for name in names]
    return list(dict.fromkeys(["occurred_at", *ALWAYS, *by_rule]))


def standing_events(events: Sequence[ClaimEvent]) -> list[ClaimEvent]:
    """Those that have not been undone. Reversals themselves are left out."""
    undone = {event.reverses_id for event in events}
    return [event for event in events if event.pk not in undone and event.reverses_id is None]


def derived_claim(claim: Claim, events: Sequence[ClaimEvent]) -> dict[str, Any]:
    """What the claim's row has to hold of its facts and its state."""
    columns: dict[str, Any] = {name: Claim._meta.get_field(name) for name in FACTS}
    # A notice of release 0.1.0 does not hold the day of the accident. Its first correction does.
    days = (event.changes.get("formerly_occurred_on") or event.changes.get("occurred_on") for event in events)
    first_day = date.fromisoformat(next(filter(None, days), claim.occurred_on.isoformat()))
    values = {name: column.get_default() for name, column in columns.items()}
    values |= {"occurred_on": first_day, "known_on": first_day, "notified_on": events[0].booked_on}
    values |= {"closed_on": None, "voided_on": None, "first_paid_at": None}
    for event in standing_events(events):
        if event.kind in (EventKind.NOTICE, EventKind.CHANGE):
            values |= {name: columns[name].to_python(value) for name, value in event.changes.items() if name in FACTS}
        elif event.kind in (EventKind.CLOSING, EventKind.REOPENING):
            values["closed_on"] = event.day if event.kind == EventKind.CLOSING else None
        elif event.kind == EventKind.PAYMENT and event.paid:
            values["first_paid_at"] = values["first_paid_at"] or event.at
        elif event.kind == EventKind.VOID:
            values["voided_on"] = event.day
    return values | ({"closed_on": values["voided_on"], "first_paid_at": None} if values["voided_on"] else {})


def derived_reserves(events: Sequence[ClaimEvent]) -> dict[str, Decimal]:
    """By kind of damage: the last reserve set, less what was paid since. Closing, denying or voiding releases all."""
    standing = standing_events(events)
    booked = defaultdict[str, Decimal](Decimal)
    reserves: dict[str, Decimal] = {}
    for event in events:
        booked[event.damage] += event.reserve
        if event.automatic or event not in standing:
            continue
        if event.kind == EventKind.RESERVE:
            reserves[event.damage] = booked[event.damage]
        elif event.kind == EventKind.PAYMENT:
            reserves[event.damage] = max(reserves.get(event.damage, ZERO) - event.paid, ZERO)
        elif event.kind in (EventKind.CLOSING, EventKind.VOID) or event.changes.get("denial"):
            reserves = {}
    return reserves


def proven_cause(claim: Claim, rules: Rules) -> str:
    is_proven = bool(claim.evidence)
    if claim.cause == Cause.THEFT and rules.one("theft_report"):
        before_recovery = claim.recovered_on is None or claim.occurred_on <= claim.recovered_on
        is_proven = is_proven and claim.theft_reported and before_recovery
    return claim.cause if is_proven else Cause.AT_FAULT


def ground_of_denial(claim: Claim, rules: Rules) -> PolicyRule | None:
    """The one that was recorded, or else one that the claim's proven cause brings by itself."""
    grounds = rules.all("exclusion", "exoneration")
    return next((rule for rule in grounds if rule.code == claim.denial or rule.subject == claim.proven_cause), None)


def cause_before_proof(claim: Claim) -> tuple[str, datetime]:
    """What the claim counted as until its present cause was proven, and the moment of that."""
    events = list(claim.events.all())
    rules = Rules(claim.cover.quote)
    for count in range(len(events) - 1, 0, -1):
        cause = proven_cause(Claim(**derived_claim(claim, events[:count])), rules)
        if cause != claim.proven_cause:
            return cause, events[count].at
    return claim.proven_cause, claim.recorded_at
