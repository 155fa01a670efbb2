"""A special risk is placed by sealed offers, of which the authority records the one chosen."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.locks import insurers_act
from accounts.models import Licence, User
from accounts.notifications import managers_of, notify
from audit import log
from common.acts import NotAllowed, act, hold
from common.locks import insurer_lock
from tariffs.catalogue import rate_on

from .filing import Checked, Proposal, quote_to_file, require_licence, store_quotes
from .models import Offer, Quote, Review, ReviewStatus, Tender, Verdict
from .models.reviews import AWAITING_AUTHORITY
from .replay import Rules
from .reviews import advance_review
from .verdicts import assess


def tenders_for(user: User) -> QuerySet[Tender]:
    return Tender.objects.filter(jurisdiction__in=user.workplaces()).select_related("review__quote", "jurisdiction")


def may_call_for_offers(review: Review) -> bool:
    referral = review.quote.verdict == Verdict.REFERRAL
    return referral and review.status in AWAITING_AUTHORITY and Rules(review.quote).one("tender") is not None


def standing_offers(tender: Tender, user: User) -> list[Offer]:
    offers = Offer.objects.visible_to(user).filter(tender=tender).select_related("insurer").order_by("pk")
    return sorted({offer.insurer_id: offer for offer in offers}.values(), key=lambda offer: offer.premium)


@insurers_act
def call_for_offers(review: Review, by: User, description: str, closes: date) -> Tender:
    review.refresh_from_db()
    if not may_call_for_offers(review):
        raise NotAllowed(_("This review has moved on. Read its latest step."))
    if closes < review.jurisdiction.today():
        raise NotAllowed(_("Choose today or a later day."), "closes")
    tender = Tender.objects.create(
        review=review, jurisdiction=review.jurisdiction, description=description, closes=closes
    )
    advance_review(review, ReviewStatus.TENDER, by, description)
    licensed = Licence.objects.filter(jurisdiction=review.jurisdiction, suspended=False).values_list(
        "insurer", flat=True
    )
    notify(
        managers_of(*licensed),
        gettext_noop("Call for offers %(subject)s is open."),
        tender.pk,
        tender.get_absolute_url(),
    )
    return tender


@act()
def make_offer(tender: Tender, by: User, premium: Decimal, conditions: str = "", attachment: Any = None) -> Offer:
    hold(insurer_lock(tender.review.insurer_id))
    tender.review.refresh_from_db()
    if not tender.takes_offers:
        raise NotAllowed(_("This call for offers is closed."))
    require_licence(by.employer, tender.jurisdiction)
    offer = tender.offers.create(
        insurer=by.employer,
        jurisdiction=tender.jurisdiction,
        premium=premium,
        conditions=conditions,
        attachment=attachment or "",
    )
    log.record(log.Action.OFFER_MADE, by, offer, premium=premium, **log.sealed(offer))
    return offer


@act()
def choose_offer(tender: Tender, by: User, offer: Offer, text: str) -> Quote:
    """The chosen insurer gets an authorised quote that it can issue."""
    review = tender.review
    hold(insurer_lock(review.insurer_id), insurer_lock(offer.insurer_id))
    review.refresh_from_db()
    if not tender.is_undecided or offer not in standing_offers(tender, by):
        raise NotAllowed(_("This review has moved on. Read its latest step."))
    if offer.insurer_id != review.insurer_id:
        with tender.jurisdiction.writing.active():
            advance_review(review, ReviewStatus.DECLINED, by, _("Another insurer's offer was chosen."))
        review = _quote_for(offer, review.quote, by).review
    review.premium = offer.premium
    advance_review(review, ReviewStatus.AUTHORISED, by, text)
    tender.chosen = offer
    tender.awarded_quote = review.quote
    tender.save()
    bidders = managers_of(*tender.offers.values_list("insurer", flat=True))
    notify(bidders, gettext_noop("Call for offers %(subject)s is decided."), tender.pk, tender.get_absolute_url())
    return review.quote


def _quote_for(offer: Offer, original: Quote, by: User) -> Quote:
    """The same risk, with nothing of the insurer that first filed it."""
    outcome = rate_on(original.version, original.request)
    proposal = Proposal({**original.request, "history": None}, offer.premium)
    quote = quote_to_file(Checked(proposal, original.request, outcome, assess(outcome, None), []), offer.insurer, None)
    store_quotes([quote], by)
    return quote
