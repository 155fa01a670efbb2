"""A victim's cover never shrinks in the past: whoever was covered at an hour stays so, whatever is recorded later."""

from collections.abc import Iterator
from datetime import date, datetime, time
from decimal import Decimal

from quotes.models import Quote
from quotes.replay import Rules
from tariffs.engine import covers

from ..models import Cover, Fact, MovementKind, Term
from ..models.facts import REPORTS
from .state import PolicyTimeline, Span

LIMITS = ("accident_limit", "person_limit")
_NO_LIMIT = Decimal("Infinity")
_TAKE_NO_COVER = (*REPORTS, MovementKind.TRIP, MovementKind.REFUND, MovementKind.ADJUSTMENT, MovementKind.OVERCHARGE)


def _is_voided(timeline: PolicyTimeline, term: Term) -> bool:
    voids = [fact for fact in timeline.facts if fact.kind == MovementKind.VOID and timeline.holds(fact)]
    return any(fact.reverses == 1 or fact.term == term for fact in voids)


def _earlier_states(timeline: PolicyTimeline) -> Iterator[tuple[PolicyTimeline, Fact]]:
    """The policy as it stood before each fact that can take cover away, and that fact. The latest comes first."""
    for fact in reversed(timeline.facts[1:]):
        if fact.kind not in _TAKE_NO_COVER:
            yield PolicyTimeline(timeline.dossier, timeline.facts[: fact.place - 1]), fact


def spans_that_answer(timeline: PolicyTimeline, day: date, hour: time | None) -> Iterator[Span]:
    """The present span at that moment, if there is one, and then each that held at it before a later fact."""
    if present := timeline.span_at(day, hour):
        yield present
    for earlier, fact in _earlier_states(timeline):
        if (day, hour or time.min) > (fact.recorded_on, fact.recorded_hour):
            return
        if (span := earlier.span_at(day, hour)) and not _is_voided(timeline, span.term):
            yield span


def _limits(quote: Quote) -> dict[tuple[str, str], Decimal]:
    rules = Rules(quote)
    figures: dict[tuple[str, str], Decimal | None] = {
        (rule.kind, rule.subject): rules.figure_of(rule) for rule in rules.all(*LIMITS)
    }
    for cover in (cover for cover in rules.covers if cover.coverage.payee != "holder"):
        figures |= {(cover.code, name): cover.figures.get(name, _NO_LIMIT) for name in covers.LIMITS}
    return {key: figure for key, figure in figures.items() if figure is not None}


def _gives_less(one: Span, other: Span) -> bool:
    if one.quote == other.quote or one.object_from != other.object_from or one.quote.currency != other.quote.currency:
        return False
    own = _limits(one.quote)
    return any(own.get(key, 0) < figure for key, figure in _limits(other.quote).items())


def cover_that_answers(timeline: PolicyTimeline, day: date, hour: time | None) -> Cover | None:
    """The cover for an accident: the present one, unless one that held at the time had higher limits."""
    best = None
    for span in spans_that_answer(timeline, day, hour):
        if best is None or _gives_less(best, span):
            best = span
    rows = [cover for cover in timeline.dossier.covers if best and best.is_shown_by(cover)]
    return max(rows, key=lambda cover: (cover.days > 0, cover.pk), default=None)


def victims_covered_until(timeline: PolicyTimeline, cover: Cover) -> datetime | None:
    """The local moment until which that cover answers, where it is later than its own last day."""
    moments = [
        min(datetime.combine(fact.recorded_on, fact.recorded_hour), datetime.combine(span.until, time.max))
        for earlier, fact in _earlier_states(timeline)
        for span in earlier.spans
        if span.is_shown_by(cover) and span.starts <= fact.recorded_on and not _is_voided(timeline, span.term)
    ]
    return max((moment for moment in moments if moment.date() > cover.until), default=None)
