"""Checks a premium against a rating. The form, the API, the command and fleet files all get their verdict here."""

import decimal
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from accounts.models import Insurer
from common.compiled import compiled
from tariffs.catalogue import Outcome
from tariffs.engine import Rating, Refusal
from tariffs.engine.arithmetic import EXACT, HUNDRED, ZERO, round_to, tidy

from .models import Approval, LoadingFiling, Verdict


# It is not frozen, as that would make one take five times as long, and a fleet makes one for each row.
@dataclass(unsafe_hash=True)
class Assessment:
    """`difference` is how far the premium lies outside what may be charged: negative below, positive above."""

    verdict: Verdict
    source: str
    minimum: Decimal | None = None
    maximum: Decimal | None = None
    premium: Decimal | None = None
    difference: Decimal = ZERO
    loading: Decimal | None = None


@compiled
def _approved_loadings(insurer_id: int) -> QuerySet[LoadingFiling]:
    return LoadingFiling.objects.filter(insurer=insurer_id, status=Approval.APPROVED).order_by("-valid_from", "-pk")


class Loadings:
    """An insurer's approved expense loadings, read once."""

    def __init__(self, insurer: Insurer | None) -> None:
        self._latest_first = _approved_loadings(insurer.pk) if insurer else []

    def on(self, decree_id: int, day: date) -> Decimal | None:
        return next((f.percent for f in self._latest_first if f.decree_id == decree_id and f.valid_from <= day), None)


def loaded_price(rating: Rating, loading: Decimal) -> Decimal | None:
    """The lowest lawful loading gives the minimum and the highest the maximum. None if the tariff has no loadings."""
    spec = rating.tariff.spec
    if spec.loading_minimum is None or spec.loading_maximum is None or rating.maximum is None:
        return None
    if loading >= spec.loading_maximum:
        return rating.maximum
    with decimal.localcontext(EXACT):
        price = rating.minimum * (HUNDRED - spec.loading_minimum) / (HUNDRED - loading)
    price = round_to(price, spec.rounding_unit, spec.rounding_mode) if spec.rounding_unit else tidy(price)
    return min(max(price, rating.minimum), rating.maximum)


def assess(outcome: Outcome, premium: Decimal | None, loadings: Loadings | None = None) -> Assessment:
    result = outcome.result
    version = outcome.version
    if isinstance(result, Refusal):
        return Assessment(Verdict.REFERRAL if result.reason == "referral" else Verdict.REFUSED, result.source)
    assert version is not None
    loading = loadings.on(version.decree_id, result.term.start) if loadings else None
    return assess_rating(result, version.decree.reference, premium, loading)


def assess_rating(rating: Rating, reference: str, premium: Decimal | None, loading: Decimal | None) -> Assessment:
    minimum = rating.minimum
    maximum = rating.maximum
    article = rating.category.category.source
    price = None if loading is None else loaded_price(rating, loading)
    if price is None:
        loading = None
    else:
        minimum = price
        maximum = price
        article = rating.tariff.spec.loading_source
    if premium is None:
        verdict = Verdict.RATED
        difference = ZERO
    elif premium < minimum:
        verdict = Verdict.BELOW_MINIMUM
        difference = EXACT.subtract(premium, minimum)
    elif maximum is not None and premium > maximum:
        verdict = Verdict.ABOVE_MAXIMUM
        difference = EXACT.subtract(premium, maximum)
    elif (fixed := rating.tariff.spec.fixed_loadings_source) and premium not in (minimum, maximum):
        verdict = Verdict.BETWEEN
        difference = EXACT.subtract(premium, minimum)
        article = fixed
    else:
        verdict = Verdict.COMPLIANT
        difference = ZERO
    source = f"{article} · {reference}" if article else reference
    return Assessment(verdict, source, minimum, maximum, premium, difference, loading)
