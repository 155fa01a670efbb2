"""Finds the covers that named a driver, whoever held them, and the claims that are that driver's."""

from collections import defaultdict
from collections.abc import Collection

from accounts.models import NumberKind
from common.batches import add_all
from quotes.drivers import named_drivers

from ..identity.numbers import Formats
from ..models import Claim, Cover, Identifier
from .holders import CoverWithClaims


def drivers_of(cover: Cover) -> list[str]:
    return named_drivers(cover.quote.compiled_category, cover.quote.request.get("risk"))


def index_drivers(cover: Cover, formats: Formats) -> None:
    numbers = (number for driver in drivers_of(cover) for number in formats.of_party(driver))
    place = {"jurisdiction_id": cover.jurisdiction_id, "driven": cover, "compared": True}
    add_all(Identifier(**place, **number._asdict()) for number in numbers)


def covers_driven(keys: Collection[str], formats: Formats) -> list[CoverWithClaims]:
    """A claim is its driver's, even one who has since been taken off that day's cover.

    One that names nobody counts for all its cover's drivers, or naming nobody would shed it.
    """
    named = Identifier.objects.filter(jurisdiction=formats.jurisdiction_id, kind=NumberKind.PARTY, key__in=keys)
    driven = Cover.objects.filter(pk__in=named.values("driven"), route="")
    covers = {cover.pk: cover for cover in driven.select_related("term").defer("details").order_by("starts", "pk")}
    claims = defaultdict(list)
    of_the_policies = Claim.objects.filter(policy__in=driven.values("policy"), voided_on=None).select_related("cover")
    for claim in of_the_policies.defer("cover__details").order_by("occurred_on", "pk"):
        is_named = any(number.key in keys for number in formats.of_party(claim.driver))
        if claim.cover_id in covers and (is_named or not claim.driver):
            claims[claim.cover_id].append(claim)
        elif is_named:
            own = [cover for cover in covers.values() if cover.policy_id == claim.policy_id]
            claims[next((each for each in own if each.term_id == claim.cover.term_id), own[0]).pk].append(claim)
    return [(cover, claims[pk]) for pk, cover in covers.items() if cover.days > 0 or claims[pk]]
