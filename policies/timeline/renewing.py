"""Renews one policy, or many in an act."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import pairwise

from django.utils.translation import gettext as _

from accounts.locks import locks_of
from accounts.models import Insurer, Jurisdiction, User
from common.acts import NotAllowed, act
from common.language import show_day
from quotes.filing import QuoteChecker, require_licence, store_quotes
from tariffs.engine.arithmetic import plain
from tariffs.engine.jsontext import storable
from tariffs.engine.request import Request

from ..models import MovementKind, Policy, Term
from .dossier import Dossier, dossiers_of, read_ahead, require_upgraded
from .next_term import (
    first_day_of_renewal,
    plan_renewal,
    require_not_moved,
    years_between,
)
from .opening import in_short_acts, only, open_term, opening_terms, reserve
from .state import PolicyTimeline


@dataclass(frozen=True)
class RenewalOrder:
    """To renew the term that ends on `ending`."""

    policy: Policy
    ending: date
    premium: Decimal | None = None
    starts: date | None = None
    restated: Request | None = None
    # The `Renewal.booking` that somebody saw and confirmed. Any other is refused.
    shown: str = ""


def renew_policy(
    policy: Policy,
    ending: date,
    by: User | None,
    premium: Decimal | None = None,
    starts: date | None = None,
    restated: Request | None = None,
) -> Term:
    """Renew the term that ends on `ending`. If that is already done, give the term that followed it."""
    with act(*locks_of(policy)):
        return only(_renew([RenewalOrder(policy, ending, premium, starts, restated)], by))


def renew_policies(orders: Sequence[RenewalOrder], by: User | None) -> list[Term | NotAllowed]:
    """For each of one insurer's policies, named once, its new term or why it has none. A refusal stops no other."""
    return in_short_acts(orders, lambda order: locks_of(order.policy), partial(_renew, by=by))


def _read_again(policies: Sequence[Policy]) -> list[Dossier]:
    """As they stand now that the locks are held, on the caller's own instances."""
    stored = Policy.objects.filter(pk__in=[policy.pk for policy in policies]).order_by().values()
    by_key = {row["id"]: row for row in stored}
    assert len(by_key) == len(policies), "Each policy is named once."
    insurer = Insurer.objects.get(pk=policies[0].insurer_id)
    places = Jurisdiction.objects.in_bulk({policy.jurisdiction_id for policy in policies})
    for policy in policies:
        assert policy.insurer_id == insurer.pk, "One act serves one insurer."
        vars(policy).update(by_key[policy.pk], just_opened=None)
        policy.insurer = insurer
        policy.jurisdiction = places[policy.jurisdiction_id]
    dossiers = dossiers_of(policies)
    if not all(dossier.facts for dossier in dossiers):
        require_upgraded()
    read_ahead(dossiers)
    return dossiers


def _renew(orders: Sequence[RenewalOrder], by: User | None) -> list[Term | NotAllowed]:
    with opening_terms(len(orders), new_policies=False):
        dossiers = _read_again([order.policy for order in orders])
        checker = QuoteChecker(orders[0].policy.insurer, by)
        reserve([(cover.jurisdiction_id, cover.insured, cover) for each in dossiers for cover in each.covers], checker)
        outcomes: dict[int, Term | NotAllowed] = {}
        with checker.register.logging_together():
            for order, dossier in sorted(zip(orders, dossiers, strict=True), key=_latest_first):
                try:
                    store = _checked(order, dossier, checker, by)
                except NotAllowed as refusal:
                    outcomes[order.policy.pk] = refusal
                else:
                    outcomes[order.policy.pk] = store()
    return [outcomes[order.policy.pk] for order in orders]


def _latest_first(pair: tuple[RenewalOrder, Dossier]) -> int:
    """The histories are read beforehand. They stay true, because none counts a cover that begins later."""
    order = pair[0]
    return -(order.starts or first_day_of_renewal(order.policy)).toordinal()


def _checked(order: RenewalOrder, dossier: Dossier, checker: QuoteChecker, by: User | None) -> Callable[[], Term]:
    """What usually refuses a renewal does so here, before anything of it is stored. It gives what stores it."""
    policy = order.policy
    if order.shown and order.ending < policy.until:
        raise NotAllowed(_("It is already renewed. Nothing more was recorded."))
    for term, following in pairwise(PolicyTimeline(dossier).terms):
        if term.until == order.ending and following.starts <= policy.until:
            return lambda: following
    if policy.cancelled:
        raise NotAllowed(_("This policy is cancelled."))
    if order.ending != policy.until:
        raise NotAllowed(_("The policy's last day is %(day)s.") % {"day": show_day(policy.until)})
    cover = dossier.latest_cover()
    renewal = plan_renewal(cover, checker, order.premium, starts=order.starts, restated=order.restated)
    if order.shown and order.shown != renewal.booking:
        raise NotAllowed(_("The price or the days have changed since they were shown. Select it again."))
    require_licence(policy.insurer, policy.jurisdiction)
    require_not_moved(renewal)
    details = {
        **({"restated": storable(dict(order.restated))} if order.restated else {}),
        **({"changed": [each.question.factor.code for each in renewal.changed]} if renewal.changed else {}),
        "years": years_between(cover.term, renewal.term.starts),
        "premium": None if order.premium is None else plain(order.premium),
    }

    def store() -> Term:
        quotes = list(filter(None, [renewal.quote, renewal.referral]))
        for quote in quotes:
            quote.filed_by = by
        store_quotes(quotes, by)
        referral = {"referral": renewal.referral.number} if renewal.referral else {}
        open_term(dossier, renewal.term, cover.insured, MovementKind.RENEWAL, by, referral | details)
        return renewal.term

    return store
