"""A quote above the maximum cannot be issued. Only the authority can find that a holder paid its price all the same."""

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.locks import insurers_act
from accounts.models import Role, User
from accounts.notifications import managers_of, notify
from audit import log
from common.acts import NotAllowed, require_reason
from policies.identity.numbers import Formats
from policies.models import Identifier, PaymentKind, Policy, Term
from policies.money.ceilings import as_if_compliant, at_lawful_price
from policies.money.paying import undo_payment
from policies.money.prices import Price, is_monthly, months_of, price_of, settled
from policies.money.pricing import month_starts, stored_amounts
from policies.timeline.dossier import dossier_of
from policies.timeline.reversing import require_not_refunded, undo_order
from policies.timeline.state import PolicyTimeline, Span
from quotes.insured import Insured
from quotes.models import Quote, Review, ReviewStatus, Verdict

from ..models import Overcharge, RefundOrder
from .following import reckoning_of, update_overcharges


def breaches() -> QuerySet[Review]:
    return Review.objects.filter(status=ReviewStatus.UPHELD, quote__verdict=Verdict.ABOVE_MAXIMUM)


def likely_policies(quote: Quote) -> QuerySet[Policy]:
    """The insurer's policies for the quote's object, or else for its holder, on any of the quote's days."""
    formats = Formats.of(quote.jurisdiction_id)
    insured = Insured(**quote.insured)
    named = Q(pk__in=[])
    for number in formats.of_object(insured) or formats.of_party(insured.holder_id):
        named |= Q(kind=number.kind, key=number.key)
    theirs = Identifier.objects.filter(named, jurisdiction=quote.jurisdiction_id).values("policy")
    policies = Policy.objects.filter(pk__in=theirs, insurer=quote.insurer_id, decree=quote.version.decree_id)
    return policies.filter(starts__lte=quote.until, terms__until__gte=quote.starts).distinct()


def _sale_of(quote: Quote, policy: Policy) -> Span:
    """The policy's sale or renewal of the same risk. It is the insurer that took the money, not one that took over."""
    is_theirs = (policy.insurer_id, policy.decree_id) == (quote.insurer_id, quote.version.decree_id)
    names_nobody = not quote.insured.keys() & {"holder_id", "plate", "chassis", "ship_number"}
    if not is_theirs or not (names_nobody or likely_policies(quote).contains(policy)):
        raise NotAllowed(_("That is not this insurer's policy for the holder or the object of the quote."), "policy")
    timeline = PolicyTimeline(dossier_of(policy))
    openings = [timeline.stages_of(term)[0] for term in timeline.terms if not term.continues_id]
    alike = [
        span
        for span in openings
        if (span.term.quote.category, span.term.quote.maximum) == (quote.category, quote.maximum)
        and span.term.quote.currency == quote.currency
        and span.starts <= quote.until
        and quote.starts <= span.term.until
    ]
    if not alike:
        raise NotAllowed(_("No term of that policy has the quote's days, category and maximum."), "policy")
    return min(alike, key=lambda span: abs(span.starts - quote.starts))


def _paid_so_far(quote: Quote, term: Term) -> Price:
    """Its premium and levies. A monthly premium counts for the months that have begun."""
    whole = price_of(quote, term)
    price = Price(whole.premium, whole.levies, currency=term.currency)
    if not is_monthly(quote):
        return price
    last_day = min(term.policy.jurisdiction.today(), term.policy.until)
    months = max(sum(first <= last_day for first in month_starts(term)), 1)
    return settled(price.for_days(months, months_of(quote)), term)


def _require_decider(review: Review, by: User) -> None:
    if not by.supervises(review.jurisdiction, Role.INSPECTOR, Role.APPROVER):
        raise NotAllowed(_("Only an inspector or an approver of this jurisdiction orders a refund."))


@insurers_act
def order_refund(review: Review, policy: Policy, by: User, reason: str) -> Overcharge:
    _require_decider(review, by)
    require_reason(reason)
    quote = review.quote
    lawful = at_lawful_price(quote, quote.version)
    if lawful is None or not breaches().contains(review):
        raise NotAllowed(_("A refund is ordered only for a confirmed breach of the maximum."))
    term = _sale_of(quote, policy).term
    if RefundOrder.objects.filter(Q(review=review) | Q(term=term)).exists():
        raise NotAllowed(_("A refund is already ordered for this quote or for that term."))
    paid, most = (_paid_so_far(each, term) for each in (as_if_compliant(quote), lawful))
    if paid.total <= most.total:
        raise NotAllowed(_("The excess is less than the smallest amount that is billed."))
    amounts = {"paid": stored_amounts(paid), "lawful": stored_amounts(most)}
    RefundOrder.objects.create(review=review, term=term, **amounts)
    log.record(log.Action.REFUND_ORDERED, by, policy, reason=reason, quote=quote.number, **amounts)
    update_overcharges([policy])
    overcharge = Overcharge.objects.get(term=term)
    news = gettext_noop("The authority orders a refund on policy %(subject)s.")
    notify(managers_of(policy.insurer_id), news, policy, overcharge.get_absolute_url())
    return overcharge


@insurers_act
def undo_refund_order(review: Review, by: User, reason: str) -> None:
    _require_decider(review, by)
    require_reason(reason)
    order = RefundOrder.objects.filter(review=review).first()
    if order is None:
        raise NotAllowed(_("This has already been undone."))
    reckoning = reckoning_of(order.term)
    timeline = reckoning.timeline
    if fact := reckoning.breach_booked:
        require_not_refunded(timeline, fact)
        booked = timeline.dossier.booked_by(fact)
        for charge in (each for each in timeline.dossier.charges if each.movement in booked):
            for payment in (each for each in charge.standing_payments if each.kind == PaymentKind.PAYMENT):
                undo_payment(payment, by, reason)
        undo_order(timeline, fact, by, reason)
    order.delete()
    log.record(log.Action.REFUND_ORDERED, by, timeline.policy, reason=reason, quote=str(review), undone=True)
    update_overcharges([timeline.policy])
