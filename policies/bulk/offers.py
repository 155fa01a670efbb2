"""The price at which each of many policies is offered its renewal."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import F
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from quotes.filing import QuoteChecker
from tariffs.engine.request import Request
from tariffs.models import IndexValue

from ..models import Cover, Policy
from ..timeline.next_term import Renewal, plan_renewal, still_lawful_premium
from ..timeline.renewal_reasons import reasons


@dataclass(frozen=True)
class OfferedRenewal:
    """`agreed` is the premium that has to be asked for, where it is not the lowest."""

    renewal: Renewal
    agreed: Decimal | None

    @property
    def reasons(self) -> list[str]:
        return reasons(self.renewal)


def offer_for(
    cover: Cover,
    checker: QuoteChecker,
    index_values: list[IndexValue] | None = None,
    restated: Request | None = None,
) -> OfferedRenewal:
    """At the premium that was agreed, so long as it is lawful. Otherwise at the lowest."""
    lowest = plan_renewal(cover, checker, index_values=index_values, restated=restated)
    if agreed := still_lawful_premium(cover.quote, lowest.quote):
        return OfferedRenewal(plan_renewal(cover, checker, agreed, index_values, restated=restated), agreed)
    return OfferedRenewal(lowest, None)


def offers_for(policies: Sequence[Policy], checker: QuoteChecker) -> dict[Policy, OfferedRenewal | NotAllowed]:
    """The same few queries, however many policies there are."""
    related = ("term__quote__version", "quote__version__decree", "quote__jurisdiction", "quote__review")
    last = Cover.objects.filter(policy__in=policies, route="", until=F("policy__until")).with_days()
    covers = last.select_related(*related).defer("quote__version__document", "term__quote__version__document")
    by_policy = {cover.policy_id: cover for cover in covers}
    index_values = list(IndexValue.objects.all())
    checker.register.preload([cover.insured for cover in by_policy.values()])
    offers: dict[Policy, OfferedRenewal | NotAllowed] = {}
    with checker.register.logging_together():
        for policy in policies:
            try:
                if policy.cancelled or policy.pk not in by_policy:
                    raise NotAllowed(_("Temporary or cancelled cover cannot be renewed. Quote the risk again."))
                cover = by_policy[policy.pk]
                cover.policy = policy
                offers[policy] = offer_for(cover, checker, index_values)
            except NotAllowed as refusal:
                offers[policy] = refusal
    return offers
