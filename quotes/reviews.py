"""The steps of a review: objection, answer and decision."""

from decimal import Decimal
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.locks import insurers_act
from accounts.models import User
from accounts.notifications import inspectors_of, managers_of, notify
from audit import log
from common.acts import NotAllowed
from tariffs.engine.arithmetic import ZERO

from .models import Review, ReviewStatus, Verdict
from .models.reviews import AWAITING_AUTHORITY
from .signals import premium_authorised

_NEWS = {
    ReviewStatus.OBJECTED: gettext_noop("The authority objects to quote %(subject)s, and awaits your answer."),
    ReviewStatus.ANSWERED: gettext_noop("The insurer has answered the objection to quote %(subject)s."),
    ReviewStatus.TENDER: gettext_noop("The authority has called for offers on the risk of quote %(subject)s."),
}
_DECIDED = gettext_noop("The authority has decided on quote %(subject)s.")


def inspector_steps(review: Review) -> list[ReviewStatus]:
    """What an inspector may do next. A breach is confirmed only after the insurer was asked about it."""
    if not review.is_open:
        return []
    if review.status == ReviewStatus.TENDER:
        return [ReviewStatus.DECLINED]
    steps = [ReviewStatus.OBJECTED] if review.status in AWAITING_AUTHORITY else []
    if review.quote.verdict == Verdict.REFERRAL:
        return [ReviewStatus.AUTHORISED, *steps, ReviewStatus.DECLINED]
    return [*steps, *([] if review.status == ReviewStatus.WAITING else [ReviewStatus.UPHELD]), ReviewStatus.CLOSED]


def insurer_may_answer(review: Review) -> bool:
    return review.status in (ReviewStatus.OBJECTED, ReviewStatus.ANSWERED)


@insurers_act
def answer_objection(review: Review, by: User, text: str, attachment: Any = None) -> None:
    review.refresh_from_db()
    if not insurer_may_answer(review):
        raise NotAllowed(_("This review has moved on. Read its latest step."))
    advance_review(review, ReviewStatus.ANSWERED, by, text, attachment)


@insurers_act
def inspect(
    review: Review,
    by: User,
    step: str,
    text: str,
    attachment: Any = None,
    premium: Decimal | None = None,
    levies: Decimal | None = None,
) -> None:
    """Object to a quote, or decide on it."""
    review.refresh_from_db()
    if step not in inspector_steps(review):
        raise NotAllowed(_("This review has moved on. Read its latest step."))
    if step == ReviewStatus.AUTHORISED:
        if premium is None:
            raise NotAllowed(_("Enter the premium that you authorise."), "premium")
        review.premium = premium
        review.levies = levies or ZERO
    advance_review(review, ReviewStatus(step), by, text, attachment)
    if step == ReviewStatus.AUTHORISED:
        premium_authorised.send(Review, review=review, by=by)
    if step == ReviewStatus.UPHELD and review.quote.verdict == Verdict.ABOVE_MAXIMUM:
        news = gettext_noop("Quote %(subject)s is above the maximum. If a holder paid that price, order its refund.")
        notify(inspectors_of(review.jurisdiction_id), news, review, reverse("order_refund", args=[review.quote.number]))


def advance_review(review: Review, status: ReviewStatus, by: User, text: str, attachment: Any = None) -> None:
    review.status = status
    review.changed_at = timezone.now()
    review.save()
    review.thread.create(by=by, status=status, text=text, attachment=attachment or "")
    facts = {"status": status, "premium": review.premium, **({} if review.is_open else log.sealed(review))}
    log.record(log.Action.QUOTE_REVIEWED, by, review, reason=text, **facts)
    if status == ReviewStatus.ANSWERED:
        readers: list[User | None] = list(inspectors_of(review.jurisdiction_id))
    else:
        readers = [*managers_of(review.insurer_id), review.quote.filed_by]
    notify(readers, _NEWS.get(status, _DECIDED), review, review.get_absolute_url())


# As release 0.1.0 named it.
move = advance_review
