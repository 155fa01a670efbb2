"""The receiving insurer's own quote and term for a contract, with nothing that is the earlier insurer's own affair."""

from copy import deepcopy

from accounts.models import User
from audit import log
from common.models import take_numbers
from policies.models import Policy, Term
from policies.timeline.state import Span
from quotes.history_notes import HistoryNote
from quotes.models import Quote, Review, ReviewStatus, Verdict

_OF_THE_CONTRACT = (
    *("version", "category", "starts", "until", "request", "answer", "currency"),
    *("minimum", "maximum", "loading", "premium", "verdict", "difference", "source"),
    *("levies", "extra_cover", "extra_cover_text", "commission_percent"),
)
# The term keeps its dates, so that a change is shared out, and a renewal is as long, as they would have been.
_OF_THE_TERM = ("starts", "until", "currency", "index_value", "index_is_example", "unit")


def _without_claim_numbers(notes: list[HistoryNote]) -> list[HistoryNote]:
    notes = deepcopy(notes)
    for note in notes:
        for claim in note.get("claims", ()):
            claim.pop("number", None)
    return notes


def _copy_quote(span: Span, successor: Policy, by: User) -> Quote:
    old = span.quote
    insurer = successor.insurer
    jurisdiction = successor.jurisdiction
    quote = Quote.objects.create(
        **{name: getattr(old, name) for name in _OF_THE_CONTRACT},
        insurer=insurer,
        jurisdiction=jurisdiction,
        number=take_numbers(insurer.series("Q", jurisdiction))[0],
        insured=span.details,
        history_notes=_without_claim_numbers(old.history_notes),
        fees=span.term.quote.fees,
    )
    log.record(log.Action.QUOTE_FILED, by, quote, verdict=quote.verdict, seal=log.seal(quote))
    if old.verdict == Verdict.REFERRAL:
        price = {"status": ReviewStatus.AUTHORISED, "premium": old.review.premium, "levies": old.review.levies}
        review = Review.objects.create(insurer=insurer, jurisdiction=jurisdiction, quote=quote, **price)
        log.record(log.Action.QUOTE_REVIEWED, by, review, **price, **log.sealed(review))
    return quote


def copy_term(span: Span, successor: Policy, by: User) -> Term:
    return Term.objects.create(
        **{name: getattr(span.term, name) for name in _OF_THE_TERM},
        policy=successor,
        quote=_copy_quote(span, successor, by),
        continues_id=span.term.whole_id,
    )
