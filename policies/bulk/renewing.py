"""Renews many policies, each for the days and at the price that were shown."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from accounts.models import User
from common.acts import NotAllowed
from quotes.filing import QuoteChecker, require_licence

from ..models import Policy
from ..money.prices import price_of
from ..timeline.next_term import require_not_moved
from ..timeline.renewing import RenewalOrder, renew_policies
from .offers import OfferedRenewal, offers_for
from .outcomes import BulkLine, BulkOutcome


def plan_renewals(policies: Sequence[Policy], by: User) -> BulkOutcome:
    plan = BulkOutcome()
    for policy, offer in offers_for(policies, QuoteChecker(by.employer, by)).items():
        if isinstance(offer, NotAllowed):
            plan.leave_out(policy, offer)
            continue
        try:
            require_licence(policy.insurer, policy.jurisdiction)
            require_not_moved(offer.renewal)
        except NotAllowed as refusal:
            plan.leave_out(policy, refusal)
        else:
            plan.lines.append(_line(policy, offer))
    return plan


def _line(policy: Policy, offer: OfferedRenewal) -> BulkLine:
    renewal = offer.renewal
    term = renewal.term
    agreed = None if offer.agreed is None else str(offer.agreed)
    order = (policy.pk, policy.until.isoformat(), agreed, renewal.booking)
    return BulkLine(policy, renewal.price.total, term.currency, term.starts, term.until, tuple(offer.reasons), order)


def renew_as_shown(orders: Sequence[Sequence[Any]], by: User) -> BulkOutcome:
    own = Policy.objects.visible_to(by).select_related("jurisdiction").in_bulk([order[0] for order in orders])
    wanted = [
        RenewalOrder(own[pk], date.fromisoformat(ending), agreed and Decimal(agreed), shown=booking)
        for pk, ending, agreed, booking in orders
        if pk in own
    ]
    outcome = BulkOutcome()
    for order, term in zip(wanted, renew_policies(wanted, by), strict=True):
        if isinstance(term, NotAllowed):
            outcome.leave_out(order.policy, term)
        else:
            total = price_of(term.quote, term).total
            outcome.lines.append(BulkLine(order.policy, total, term.currency, term.starts, term.until))
    return outcome
