"""What the inspector is shown of a policy and its claims. A fact's flags are frozen with it; these rows index them."""

from collections.abc import Iterable, Iterator
from datetime import date, time
from decimal import Decimal
from typing import Any

from common.batches import add_all, put_off
from common.money import Money
from quotes.insured import Insured
from quotes.models import Approval
from quotes.replay import Rules
from tariffs.engine.spec import Scheme
from tariffs.engine.term import DAY

from ..claims.state import BY_TARIFF, standing_events
from ..identity.details import NUMBERS
from ..identity.numbers import Formats
from ..models import Claim, ClaimEvent, EventKind, Fact, Flag, FlagKind, MovementKind, Overlap, Policy, VoidRequest
from ..models.facts import REPORTS
from ..money.prices import Price
from ..money.pricing import amounts_in
from .completeness import first_incomplete
from .imports import came_with_a_file, is_import, is_suspect_on
from .index import update_row
from .state import PolicyTimeline

_COLUMNS = ("claim_id", "kind", "day", "at", "by_id", "note", "amount", "currency", "undone", "of_import")


def dating_flags(timeline: PolicyTimeline, fact: Fact) -> list[str]:
    """What the fact's own dates give away. `timeline` is the policy before it."""
    if fact.kind == MovementKind.VOID:
        return [FlagKind.VOIDED]
    if fact.kind == MovementKind.ISSUE and "earlier_premium" in fact.details:
        return [FlagKind.EARLIER_CONTRACT, *([FlagKind.BACKDATED] if fact.starts < fact.recorded_on else [])]
    if fact.starts >= fact.recorded_on or is_import(fact):
        return []
    if fact.reverses:
        undone = timeline.facts[fact.reverses - 1]
        is_harmless = undone.kind in (*REPORTS, MovementKind.REFUND, MovementKind.MISBOOKING)
        return [] if is_harmless else [FlagKind.LATE_REVERSAL]
    by_kind: dict[str, str] = {
        MovementKind.ISSUE: FlagKind.BACKDATED,
        MovementKind.TRIP: FlagKind.BACKDATED,
        MovementKind.CANCELLATION: FlagKind.BACKDATED_CANCELLATION,
        **dict.fromkeys(
            (MovementKind.OWNER, MovementKind.USE, MovementKind.OBJECT, MovementKind.REVISION),
            FlagKind.BACKDATED_CHANGE,
        ),
    }
    if fact.kind == MovementKind.RENEWAL and not Rules(fact.term.quote).one("automatic_renewal"):
        return [FlagKind.BACKDATED]
    return [by_kind[fact.kind]] if fact.kind in by_kind else []


def doubt_flags(fact: Fact, formats: Formats) -> list[FlagKind]:
    """Notes in the fact which of its numbers may be mistyped."""
    if doubts := list(formats.doubts(Insured.among(fact.changes))):
        fact.details["doubts"] = doubts
    return [FlagKind.DOUBTFUL_IDENTIFIER] if doubts else []


def _money(timeline: PolicyTimeline, fact: Fact, kind: str) -> Money | None:
    currency = fact.term.currency
    if kind == FlagKind.EARLIER_CONTRACT:
        return Money(Decimal(fact.details["earlier_premium"]), currency)
    if fact.kind == MovementKind.MISBOOKING:
        return amounts_in(fact.details, currency).money
    booked = [movement for movement in timeline.dossier.booked_by(fact) if movement.currency == currency]
    return Price.total_of(booked).money or None


def _note(timeline: PolicyTimeline, fact: Fact, kind: str) -> str:
    if kind == FlagKind.DOUBTFUL_IDENTIFIER:
        return " · ".join(fact.changes[name] for name in fact.details["doubts"])
    if kind == FlagKind.RESTATED:
        return " · ".join(fact.details["changed"])
    if kind == FlagKind.IDENTITY_CORRECTED:
        numbers = [f"{was} → {fact.changes[name] or '—'}" for name, was in fact.details["formerly"].items()]
        return " · ".join(filter(None, [*numbers, fact.reason]))
    return fact.reason


def _is_put_right(timeline: PolicyTimeline, fact: Fact) -> bool:
    """No cover bears any of the numbers that were doubted."""
    doubted = [(name, fact.changes[name]) for name in fact.details["doubts"] if name in NUMBERS]
    return not any(span.details.get(name) == text for span in timeline.spans for name, text in doubted)


def _of_fact(timeline: PolicyTimeline, fact: Fact) -> Iterator[dict[str, Any]]:
    for kind in fact.flags:
        money = _money(timeline, fact, kind)
        is_put_right = kind == FlagKind.DOUBTFUL_IDENTIFIER and _is_put_right(timeline, fact)
        yield {
            "kind": kind,
            "day": fact.starts,
            "at": fact.recorded_at,
            "by_id": fact.by_id,
            "note": _note(timeline, fact, kind),
            "amount": None if money is None else money.amount,
            "currency": "" if money is None else money.currency,
            "undone": is_put_right or not timeline.holds(fact),
            "of_import": came_with_a_file(fact),
        }


def _of_standing(timeline: PolicyTimeline) -> Iterator[dict[str, Any]]:
    """These go away, with no trace, once what they are about is settled."""

    def flag(kind: FlagKind, fact: Fact, note: str = "") -> dict[str, Any]:
        return {"kind": kind, "day": fact.starts, "at": fact.recorded_at, "by_id": fact.by_id, "note": note}

    if incomplete := first_incomplete(timeline):
        yield flag(FlagKind.INCOMPLETE, incomplete[0].fact) | {"of_import": is_import(incomplete[0].fact)}
    priced = {stage.quote.number for stage in timeline.stages}
    for renewal in timeline.openings:
        if (referral := renewal.details.get("referral")) and referral not in priced:
            yield flag(FlagKind.PROVISIONAL, renewal, referral)


def _by_its_rules(timeline: PolicyTimeline, claim: Claim, standing: list[ClaimEvent]) -> Iterator[FlagKind]:
    rules = Rules(claim.cover.quote)
    payments = [event for event in standing if event.paid > 0]
    if rules.one("payment_basis") and not all(payment.basis for payment in payments):
        yield FlagKind.CLAIM_INCOMPLETE
    if rules.one("open_policy") and not has_trip_on(timeline, claim.occurred_on):
        yield FlagKind.CLAIM_NO_TRIP
    schemes = claim.cover.quote.compiled_category.program.rules
    if payments and any(isinstance(scheme, Scheme) and scheme.period_of == "notice" for scheme in schemes):
        renewals = (fact for fact in timeline.openings if fact.recorded_at < payments[0].at)
        if any(payments[0].booked_on < fact.starts for fact in renewals):
            yield FlagKind.CLAIM_AFTER_RENEWAL


def has_trip_on(timeline: PolicyTimeline, day: date) -> bool:
    return any(span.route and span.starts == day for span in timeline.spans)


def _gives_past_cover(fact: Fact, day: date) -> bool:
    return bool({FlagKind.BACKDATED, FlagKind.BACKDATED_CHANGE} & set(fact.flags)) or is_suspect_on(fact, day)


def _dating_of_claim(timeline: PolicyTimeline, claim: Claim) -> Iterator[FlagKind]:
    day = claim.occurred_on
    cover = claim.cover
    # Who gave that day its cover: the first fact after which the object was insured on it.
    states = (PolicyTimeline(timeline.dossier, timeline.facts[: fact.place]) for fact in timeline.facts)
    spans = [(state.facts[-1], state.span_at(day, claim.occurred_at)) for state in states]
    object_from = next((span.object_from for _fact, span in reversed(spans) if span), None)
    giver = next((fact for fact, span in spans if span and span.object_from == object_from), None)
    # A change of risk can add a cover or raise a limit.
    changers = (span.fact for _fact, span in spans if span and span.quote == cover.quote and span.fact.kind == "use")
    late_givers = [fact for fact in (giver, *changers) if fact and _gives_past_cover(fact, day)]
    if any(fact.was_recorded_after(day, claim.occurred_at or time.max) for fact in late_givers):
        yield FlagKind.CLAIM_BACKDATED
    recorded_that_day = any(fact.recorded_on == day for fact in late_givers)
    began_that_day = cover.hour and day == cover.starts and not timeline.span_at(day - DAY)
    ended_that_day = spans[-1][1] is None and any(fact.recorded_on == day for fact in timeline.facts[1:])
    if claim.occurred_at is None and (began_that_day or ended_that_day or recorded_that_day):
        yield FlagKind.CLAIM_HOUR_UNKNOWN


def _of_claim(timeline: PolicyTimeline, claim: Claim) -> Iterator[dict[str, Any]]:
    events = list(claim.events.all())
    standing = standing_events(events)
    common = {"claim_id": claim.pk, "day": claim.occurred_on}
    for kind in (*_dating_of_claim(timeline, claim), *_by_its_rules(timeline, claim, standing)):
        yield {
            **common,
            "kind": kind,
            "at": claim.recorded_at,
            "by_id": events[0].by_id,
            "undone": bool(claim.voided_on),
        }
    for event in events:
        flag = {**common, "at": event.at, "by_id": event.by_id, "note": event.note, "undone": event not in standing}
        if event.changes.get("overpaid"):
            is_put_right = not any(each.paid > 0 and each.pk < event.pk for each in standing)
            is_undone = any(each.reverses_id == event.pk for each in events) or bool(claim.voided_on)
            yield {**flag, "kind": FlagKind.CLAIM_OVERPAID, "undone": is_put_right or is_undone}
        if event.kind == EventKind.CHANGE and not event.changes.keys().isdisjoint(BY_TARIFF):
            yield {**flag, "kind": FlagKind.CLAIM_RESTATED}
        if event.kind == EventKind.VOID:
            paid = {"amount": -event.paid, "currency": claim.currency} if event.paid else {}
            yield {**flag, **paid, "kind": FlagKind.CLAIM_VOIDED}
        elif formerly := event.changes.get("formerly_occurred_on"):
            note = " · ".join(filter(None, [f"{formerly} → {event.changes['occurred_on']}", event.note]))
            yield {**flag, "kind": FlagKind.CLAIM_REDATED, "note": note}


def flag_of_overlap(overlap: Overlap, policy: Policy) -> Flag:
    """Not stored. It says nothing of the other policy, which may be another insurer's."""
    return Flag(
        policy=policy,
        insurer_id=policy.insurer_id,
        jurisdiction_id=policy.jurisdiction_id,
        kind=FlagKind.DOUBLE_COVER,
        day=overlap.starts,
        at=overlap.found_at,
        note=f"{overlap.starts} – {overlap.until}",
        undone=overlap.is_settled,
    )


def derived_flags(timeline: PolicyTimeline) -> list[Flag]:
    """Not stored."""
    policy = timeline.policy
    owners = {"policy": policy, "insurer_id": policy.insurer_id, "jurisdiction_id": policy.jurisdiction_id}
    found = [flag for fact in timeline.facts for flag in _of_fact(timeline, fact)]
    found += _of_standing(timeline)
    found += [flag for claim in timeline.dossier.claims for flag in _of_claim(timeline, claim)]
    overlaps = [flag_of_overlap(overlap, policy) for overlap in timeline.dossier.overlaps]
    return [*(Flag(**owners, **flag) for flag in found), *overlaps]


def what_it_says(flag: Flag) -> tuple[Any, ...]:
    return tuple(getattr(flag, name) for name in ("insurer_id", "jurisdiction_id", *_COLUMNS))


def flag_names(flags: Iterable[Flag], requests: Iterable[VoidRequest], is_imported: bool = False) -> list[str]:
    """What a policy's own `flags` has to hold. Being imported is nothing to inspect, and has no row."""
    standing = {flag.code for flag in flags if not flag.undone and flag.claim_id is None}
    standing |= {"imported"} if is_imported else set()
    return sorted(standing | {"void_requested" for request in requests if request.status == Approval.FILED})


def _remove(keys: list[int]) -> None:
    Flag.objects.filter(pk__in=keys).delete()


def update_flags(timeline: PolicyTimeline) -> None:
    wanted = {what_it_says(flag): flag for flag in derived_flags(timeline)}
    names = flag_names(wanted.values(), timeline.dossier.read_once(VoidRequest), timeline.policy.is_imported)
    update_row(timeline.policy, {"flags": names})
    stored = {what_it_says(flag): flag for flag in timeline.dossier.read_once(Flag)}
    if gone := [flag.pk for says, flag in stored.items() if says not in wanted]:
        put_off(Flag, _remove, gone)
    add_all(flag for says, flag in wanted.items() if says not in stored)
