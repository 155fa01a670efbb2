"""Whether a policy can move from a day. The check and the move itself both ask here."""

from datetime import date

from policies.identity.linking import Linker
from policies.timeline.covers import rows_for
from policies.timeline.occupancy import other_cover
from policies.timeline.referrals import awaits_the_authority
from policies.timeline.state import PolicyTimeline, Span
from quotes.models import Approval

from ..models import Obstacle


def spans_from(timeline: PolicyTimeline, day: date) -> list[Span]:
    return [span for span in timeline.spans if span.until >= day]


def obstacle_to(timeline: PolicyTimeline, day: date, linker: Linker) -> Obstacle | None:
    spans = spans_from(timeline, day)
    if timeline.transfer:
        return Obstacle.TRANSFERRED
    if not spans:
        return Obstacle.ENDS_BEFORE
    if timeline.cancellation:
        return Obstacle.CANCELLED
    if any(request.status == Approval.FILED for request in timeline.policy.void_requests.all()):
        return Obstacle.VOID_ASKED
    if any(awaits_the_authority(timeline, span.term) for span in spans):
        return Obstacle.PROVISIONAL
    if not all(_only_renews(spans[0], later) for later in spans[1:]):
        return Obstacle.LATER_CHANGE
    if any(_changes_currency(spans[0], span) for span in spans):
        return Obstacle.CURRENCY
    for span, cover in rows_for(timeline)[0]:
        if cover and span.until >= day and other_cover(cover, max(day, span.starts), span.until, linker):
            return Obstacle.DOUBLE_COVER
    return None


def _only_renews(first: Span, later: Span) -> bool:
    is_the_same = (later.details, later.particulars) == (first.details, first.particulars)
    return is_the_same and not later.route and later.term != first.term and later.starts == later.term.starts


def _changes_currency(first: Span, span: Span) -> bool:
    return span.term.currency != first.term.currency or span.quote.currency != span.term.quote.currency
