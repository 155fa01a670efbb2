"""The policies that fall due, and the run that renews those which renew by themselves."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from common.acts import NotAllowed

from ..models import Cover, Policy
from .opening import TERMS_AN_ACT
from .renewing import RenewalOrder, renew_policies


def _ending_by(policies: QuerySet[Policy], by_day: date) -> QuerySet[Policy]:
    return policies.filter(renewable=True, notice_on=None, until__lte=by_day).order_by("until", "pk")


def not_moved(policies: QuerySet[Policy]) -> QuerySet[Policy]:
    """Without those whose object has gone on to another policy."""
    same_object = Cover.objects.filter(insured_object=OuterRef("insured_object"), decree=OuterRef("decree"))
    return policies.filter(~Exists(same_object.with_days().filter(until__gt=OuterRef("until"))))


def falling_due(policies: QuerySet[Policy], by_day: date) -> QuerySet[Policy]:
    return not_moved(_ending_by(policies, by_day))


def renew_due(policies: QuerySet[Policy], by_day: date) -> Iterator[tuple[Policy, NotAllowed | None]]:
    """Renew those that renew by themselves, earliest first and some to an act, until none ends by that day."""
    waiting = _ending_by(policies, by_day).filter(renews_itself=True).order_by("until", "insurer", "pk")
    ahead = waiting
    while first := ahead.first():
        day = first.until
        insurer = first.insurer_id
        some = list(ahead.filter(until=day, insurer=insurer)[:TERMS_AN_ACT])
        outcomes = renew_policies([RenewalOrder(policy, day) for policy in some], None)
        for policy, outcome in zip(some, outcomes, strict=True):
            yield policy, outcome if isinstance(outcome, NotAllowed) else None
        later_that_day = Q(insurer__gt=insurer) | Q(insurer=insurer, pk__gt=some[-1].pk if some else first.pk)
        ahead = waiting.filter(Q(until__gt=day) | Q(later_that_day, until=day))
