"""Stores a fact, and brings everything that follows from the facts up to it. Every act on a policy ends here."""

from collections.abc import Callable, Mapping
from typing import Any

from accounts.models import User
from audit import log
from common.batches import add
from quotes.filing import store_quotes

from ..claims.events import move_claim
from ..documents.issuing import issue_cover_documents
from ..documents.notes import issue_movement_note
from ..identity.linking import Linker, linker_of
from ..identity.numbers import Formats
from ..models import Cover, FlagKind, Movement, MovementKind
from ..models.facts import CHANGES, ENDORSEMENTS, OPENINGS
from ..money.billing import charge, instalment_count
from ..money.ledger import record_movement
from ..money.prices import Price
from ..money.pricing import price_steps, total_of
from ..money.rebilling import bill_movement
from .covers import update_covers
from .dossier import Dossier
from .flags import dating_flags, doubt_flags, update_flags
from .index import derived_policy, update_charges, update_row
from .overlaps import follow_overlaps
from .planning import Booking, Plan, new_fact, plan_fact
from .state import PolicyTimeline, rating_key
from .victims import cover_that_answers


def record_plan(
    plan: Plan,
    kind: MovementKind | None = None,
    details: Mapping[str, Any] | None = None,
    *,
    formats: Formats | None = None,
    more_flags: Callable[[], list[FlagKind]] = list,
    billing: Callable[[Movement], None] | None = None,
) -> list[Movement]:
    """Call it within an act. The movements take `kind` and `details`. `more_flags` is asked once the covers stand.

    `billing` charges each movement in place of the usual way, before any document is written.
    """
    fact = plan.fact
    after = plan.after
    dossier = plan.after.dossier
    linker = Linker(formats) if formats else linker_of(dossier.policy.jurisdiction_id)
    formats = linker.formats
    _store_ratings(plan)
    grown = update_covers(after, linker, after.first_cause(fact).kind == MovementKind.CORRECTION)
    fact.flags = [str(flag) for flag in (*dating_flags(plan.before, fact), *more_flags(), *doubt_flags(fact, formats))]
    fact.movements = [len(dossier.movements) + place for place in range(1, len(plan.bookings) + 1)]
    dossier.facts.append(add(fact))
    movements = [_book(plan, each, kind or MovementKind(fact.kind), details or {}, billing) for each in plan.bookings]
    update_charges(dossier)
    update_row(dossier.policy, derived_policy(after))
    for claim in dossier.standing_claims:
        cover = cover_that_answers(after, claim.occurred_on, claim.occurred_at)
        if cover and cover.pk != claim.cover_id:
            move_claim(claim, cover, fact.by)
    _issue_documents(plan, movements, grown)
    if fact.kind not in OPENINGS:
        follow_overlaps(dossier)
    update_flags(after)
    return movements


def _store_ratings(plan: Plan) -> None:
    fact = plan.fact
    dossier = plan.after.dossier
    for rated, before, owners, quote in plan.after.new_ratings():
        if quote.pk is None:
            store_quotes([quote], fact.by, new_business=False)
        dossier.quotes[quote.number] = quote
        fact.ratings[rating_key(rated, before, owners)] = quote.number


def _cover_for(dossier: Dossier, booking: Booking) -> Cover:
    """The term's cover on the booking's first day, or else the nearest."""
    covers = [cover for cover in dossier.covers if cover.term_id == booking.term.pk and not cover.route]
    return max(covers, key=lambda cover: (cover.days > 0, cover.starts <= booking.starts, cover.starts, cover.pk))


def _book(
    plan: Plan,
    booking: Booking,
    kind: MovementKind,
    details: Mapping[str, Any],
    billing: Callable[[Movement], None] | None,
) -> Movement:
    fact = plan.fact
    dossier = plan.after.dossier
    is_opening = fact.kind in OPENINGS and booking.term == fact.term
    cover = _cover_for(dossier, booking)
    movement = record_movement(
        cover,
        kind,
        booking.price,
        fact.by,
        cover.starts if kind == MovementKind.NOTICE else booking.starts,
        fact.reason,
        fact_seal=log.seal(fact),
        steps=None if is_opening else [step.as_json() for step in booking.steps],
        **details,
    )
    dossier.movements.append(movement)
    if billing:
        billing(movement)
        return movement
    if is_opening:
        dossier.charges += charge(movement, booking.price, instalment_count(movement) if kind in OPENINGS else 1)
        return movement
    undone = dossier.booked_by(plan.after.facts[fact.reverses - 1]) if fact.reverses else []
    is_dated = kind in (*ENDORSEMENTS, MovementKind.CANCELLATION)
    due_on = movement.starts if is_dated else max(movement.starts, fact.recorded_on)
    bill_movement(plan.after, movement, due_on, [each for each in undone if each.term_id == movement.term_id])
    return movement


def _issue_documents(plan: Plan, movements: list[Movement], grown: list[Cover]) -> None:
    fact = plan.fact
    by_term = {movement.term_id: movement for movement in movements}
    for cover in grown:
        if cover.term_id in by_term and not _is_printed(plan, cover):
            issue_cover_documents(cover, by_term[cover.term_id], fact.by, plan.after.dossier)
    if fact.kind not in (*OPENINGS, *CHANGES, MovementKind.TRIP):
        issue_movement_note(plan, movements, _cover_for(plan.after.dossier, plan.bookings[0]))


def _is_printed(plan: Plan, cover: Cover) -> bool:
    """A cover that stands again has its documents back, if they reach its last day."""
    if plan.fact.kind in OPENINGS:
        return False
    printed = cover.documents.filter(kind__in=("certificate", "schedule")).last()
    return printed is not None and printed.content["until"] >= cover.until.isoformat()


def follow_claims(dossier: Dossier, by: User | None, reason: str) -> None:
    """Book what a change in the claims does to the price, as where an accident forfeits a refund."""
    timeline = PolicyTimeline(dossier)
    for term in timeline.terms if timeline.cancellation else ():
        if total_of(price_steps(timeline, term)) != Price.total_of(dossier.movements_of(term)):
            assert timeline.cancellation is not None
            fact = new_fact(timeline, MovementKind.ADJUSTMENT, term, timeline.cancellation.starts, by, reason=reason)
            record_plan(plan_fact(timeline, fact))
            return
    update_flags(timeline)
