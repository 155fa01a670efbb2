"""Finds the covers that named a driver, whoever held them, and the claims that are that driver's."""

from collections import defaultdict
from collections.abc import Collection

from django.db.models import Q

from accounts.models import NumberKind
from quotes.drivers import named_drivers

from ..identity.numbers import Formats
from ..models import Claim, Cover, Identifier
from .holders import CoverWithClaims


def drivers_of(cover: Cover) -> list[str]:
    return named_drivers(cover.quote.compiled_category, cover.quote.request.get("risk"))


def index_drivers(cover: Cover, formats: Formats) -> None:
    numbers = (number for driver in drivers_of(cover) for number in formats.of_party(driver))
    place = {"jurisdiction_id": cover.jurisdiction_id, "driven": cover, "compared": True}
    Identifier.objects.bulk_create(Identifier(**place, **number._asdict()) for number in numbers)


def covers_driven(keys: Collection[str], formats: Formats) -> list[CoverWithClaims]:
    """A claim that names none of its cover's drivers counts for them all, or naming nobody would shed it."""
    numbers = Identifier.objects.filter(jurisdiction=formats.jurisdiction_id, kind=NumberKind.PARTY)
    driven = numbers.filter(key__in=keys, driven__isnull=False).values("driven")
    named, claims = defaultdict(set), defaultdict(list)
    for cover_id, key in numbers.filter(driven__in=driven).values_list("driven", "key"):
        named[cover_id].add(key)
    for claim in Claim.objects.filter(cover__in=driven, voided_on=None).order_by("occurred_on", "pk"):
        driver = {number.key for number in formats.of_party(claim.driver)} & named[claim.cover_id]
        if not driver or not driver.isdisjoint(keys):
            claims[claim.cover_id].append(claim)
    covers = Cover.objects.filter(Q(pk__in=driven), route="").select_related("term").defer("details")
    return [(cover, claims[cover.pk]) for cover in covers if cover.days > 0 or claims[cover.pk]]
