"""The most that a quote may cost by a corrected tariff. An erratum can lower a price, and never raises one."""

from collections.abc import Iterable
from copy import copy
from decimal import Decimal

from quotes.models import Quote, Verdict
from quotes.verdicts import assess_rating
from tariffs.catalogue import rate_on
from tariffs.engine import Rating
from tariffs.models import TariffVersion

from ..models import Term
from .prices import Price, price_of

# Each pair holds the key of a version that was sold on, and that of an erratum which corrects it.
Errata = frozenset[tuple[int, int]]


def read_errata(stored: Iterable[list[int]]) -> Errata:
    return frozenset((version, erratum) for version, erratum in stored)


def stored_errata(errata: Errata) -> list[list[int]]:
    return [list(pair) for pair in sorted(errata)]


def _rating(quote: Quote, version: TariffVersion, premium: Decimal | None) -> Rating | None:
    result = rate_on(version, {**quote.request, "until": quote.until.isoformat()}, premium).result
    return result if isinstance(result, Rating) and version.currency == quote.currency else None


def as_if_compliant(quote: Quote) -> Quote:
    """A copy, never stored, that has a price whatever its verdict."""
    priced = copy(quote)
    priced.verdict = Verdict.COMPLIANT
    return priced


def at_lawful_price(quote: Quote, version: TariffVersion) -> Quote | None:
    """A copy, never stored, with as much of its premium as `version` allows. None if that has no price for it."""
    if quote.premium is None or quote.verdict == Verdict.REFERRAL:
        # The authority set this premium, and the tariff did not.
        return quote
    rating = _rating(quote, version, quote.premium)
    if rating is None:
        return None
    assessment = assess_rating(rating, "", quote.premium, quote.loading)
    was_the_lower_of_two = assessment.verdict == Verdict.BETWEEN and quote.premium == quote.minimum
    lawful = as_if_compliant(quote)
    if assessment.verdict == Verdict.ABOVE_MAXIMUM or was_the_lower_of_two:
        lawful.premium = quote.premium - assessment.difference
        rating = _rating(quote, version, lawful.premium) or rating
    lawful.levies = rating.levies
    return lawful


def price_under(errata: Errata, quote: Quote, term: Term) -> Price:
    """The whole term's price on this quote: the lowest of its own, and of those that these errata allow."""
    prices = [price_of(quote, term)]
    for version, erratum in sorted(errata):
        if version != quote.version_id:
            continue
        if lawful := at_lawful_price(quote, TariffVersion.objects.defer("document").get(pk=erratum)):
            prices.append(price_of(lawful, term))
    return min(prices, key=lambda price: price.total)
