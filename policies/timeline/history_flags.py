"""Acts that are lawful in themselves, and are also the ways to shed a malus. The authority is shown them."""

from decimal import Decimal
from itertools import product

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed
from common.language import show_day
from quotes.drivers import named_drivers
from quotes.filing import QuoteChecker
from quotes.insured import normalised
from quotes.models import Quote
from tariffs.catalogue import rate_on
from tariffs.engine import Rating

from ..identity.linking import linker_of
from ..identity.numbers import nearly_alike
from ..models import Cover, FlagKind, Policy
from .planning import Plan
from .state import Span


def _drivers(quote: Quote) -> set[str]:
    return set(map(normalised, named_drivers(quote.compiled_category, quote.request.get("risk"))))


def require_claims_keep_their_drivers(plan: Plan) -> None:
    """A claim that names nobody counts for the drivers of its day, who cannot be taken off that day afterwards."""
    for claim in plan.before.dossier.standing_claims:
        was, now = (timeline.span_at(claim.occurred_on) for timeline in (plan.before, plan.after))
        if was and now and not claim.driver and _drivers(was.quote) - _drivers(now.quote):
            message = _(
                "Claim %(number)s of %(day)s names no driver. Say who was driving first, or choose a later day."
            )
            raise NotAllowed(message % {"number": claim.number, "day": show_day(claim.occurred_on)}, "starts")


def flags_of_change(policy: Policy, old: Span, new: Span, by: User) -> list[FlagKind]:
    """Ask before the change is recorded, while the register still holds the newcomer's history apart."""
    was = _drivers(old.quote)
    now = _drivers(new.quote)
    is_another = (old.insured.holder_key, old.insured.owner_id, old.insured.identifiers) != (
        new.insured.holder_key,
        new.insured.owner_id,
        new.insured.identifiers,
    )
    found = {
        FlagKind.DRIVER_RENUMBERED: any(nearly_alike(*pair) for pair in product(was - now, now - was)),
        FlagKind.BRINGS_MALUS: is_another and _brings_a_malus(policy, new, by),
    }
    return [kind for kind, holds in found.items() if holds]


def _brings_a_malus(policy: Policy, span: Span, by: User) -> bool:
    """Its own history would cost more than the term's does, and more than none."""
    quote = span.quote
    if not quote.compiled_category.program.bonus_malus.schemes or quote.minimum is None:
        return False

    def minimum(history: object) -> Decimal | None:
        result = rate_on(quote.version, {**quote.request, "history": history}).result
        return result.minimum if isinstance(result, Rating) else None

    own = QuoteChecker(policy.insurer, by).history_for(quote.version, quote.request, span.insured, span.starts)
    if not own.periods:
        return False
    price = minimum(own.periods)
    others = (minimum(quote.request.get("history")), minimum(None))
    return price is None or all(other is not None and price > other for other in others)


def flags_of_issue(cover: Cover) -> list[FlagKind]:
    """Once its cover stands. Where the history is the owner's, a holder could simply stop naming them."""
    category = cover.quote.compiled_category
    if not (category.has_rule("owner_history") and category.program.bonus_malus.schemes):
        return []
    if cover.insured_object_id in linker_of(cover.jurisdiction_id).new_records:
        return []
    same = Cover.objects.filter(insured_object=cover.insured_object_id, holder=cover.holder_id, decree=cover.decree_id)
    last = same.exclude(policy=cover.policy_id).with_days().latest_first().first() if cover.insured_object_id else None
    is_dropped = last and last.owner_id and last.owner_id != (cover.owner_id or cover.holder_id)
    return [FlagKind.OWNER_DROPPED] if is_dropped else []
