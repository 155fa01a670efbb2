"""Reads a sold premium in the tariff's own unit, and says how it stands to the tariff."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_money, show_number
from quotes.imported import for_usual_term, is_unsold_length
from quotes.models import Quote, Verdict
from quotes.money import rounded
from quotes.verdicts import Assessment
from tariffs.catalogue import Outcome
from tariffs.engine import Rating, Refusal
from tariffs.engine.arithmetic import EXACT, ONE, plain, tidy
from tariffs.models import IndexValue
from tariffs.wording.words import say

from ..models import Term
from ..money.currencies import smallest_unit
from ..money.prices import converted, is_monthly, months_of
from .findings import Finding, FindingKind
from .sold import SoldPolicy

# A premium within this many times the tariff's is plainly in the tariff's unit, if the other unit is far enough off.
_PLAINLY_NEAR = 5
# Where the tariff sets no maximum, a premium of this many times its minimum is more likely mistyped than agreed.
_UNUSUALLY_HIGH = 20
_INDEX_PLACES = 10
_OF_VERDICT: dict[str, FindingKind] = {
    Verdict.BELOW_MINIMUM: FindingKind.BELOW_MINIMUM,
    Verdict.ABOVE_MAXIMUM: FindingKind.ABOVE_MAXIMUM,
    Verdict.BETWEEN: FindingKind.BETWEEN,
}


def in_index_units(sold: SoldPolicy, index: IndexValue, lawful: Assessment) -> Decimal:
    """`lawful` is the tariff's price for it, if it has one."""
    premium = sold.premium
    if sold.premium_in == "money":
        # The tariff's own price was rounded when it was turned into money, and is not a fraction of a coin below it.
        half_a_coin = smallest_unit(index.currency, None) / 2
        bounds = filter(None, (lawful.minimum, lawful.maximum))
        exact = (bound for bound in bounds if abs(EXACT.multiply(bound, index.value) - premium) <= half_a_coin)
        return next(exact, tidy(round(EXACT.divide(premium, index.value), _INDEX_PLACES)))
    is_near = lawful.minimum and lawful.minimum / _PLAINLY_NEAR <= premium <= lawful.minimum * _PLAINLY_NEAR
    if sold.premium_in or (is_near and index.value > _PLAINLY_NEAR**2):
        return premium
    message = _(
        "The premium %(premium)s could be in %(unit)s or in %(currency)s. Write which in the column's heading, or "
        "choose it where the columns are matched."
    )
    raise NotAllowed(message % {"premium": show_number(premium), "unit": index.unit, "currency": index.currency})


def keep_as_sold(sold: SoldPolicy, term: Term) -> None:
    """Refuses a premium that the term would not book exactly."""
    quote = term.quote
    assert quote.premium is not None
    months = months_of(quote) if is_monthly(quote) else 1
    if months > 1 and quote.minimum and 2 * quote.premium > quote.minimum * (months + 1):
        message = _("This category's premium is monthly, and %(premium)s could be the whole term's. Give one month's.")
        raise NotAllowed(message % {"premium": show_number(sold.premium)})
    if term.index_value and sold.premium_in != "money":
        return
    if converted(quote.premium, term) != sold.premium:
        # The decree may keep fewer decimals than the currency has.
        term.unit = smallest_unit(term.currency, None)
    if converted(quote.premium, term) != sold.premium:
        message = _("The premium %(premium)s is not a multiple of %(unit)s.")
        unit = show_money(smallest_unit(term.currency, None), term.currency)
        raise NotAllowed(message % {"premium": show_number(sold.premium), "unit": unit})


def _off_price(kind: FindingKind, quote: Quote, limit: Decimal) -> Finding:
    assert quote.premium is not None
    return {"kind": kind, "premium": plain(quote.premium), "limit": plain(limit), "currency": quote.currency}


def _beside_usual_term(quote: Quote, usual: Rating) -> Iterator[Finding]:
    """Or one more day would hide any price. It is given the benefit of the doubt, with or without pro rata."""
    assert quote.premium is not None
    share = EXACT.divide(Decimal(quote.period.days), usual.term.days)
    least = rounded(usual.minimum * min(share, ONE), quote.version)
    if quote.premium < least:
        yield _off_price(FindingKind.BELOW_MINIMUM, quote, least)
    elif usual.maximum is not None and quote.premium > (
        most := rounded(usual.maximum * max(share, ONE), quote.version)
    ):
        yield _off_price(FindingKind.ABOVE_MAXIMUM, quote, most)


def price_findings(quote: Quote, outcome: Outcome, assessment: Assessment) -> Iterator[Finding]:
    result = outcome.result
    if is_unsold_length(outcome):
        yield {"kind": FindingKind.UNSOLD_LENGTH, "days": quote.period.days}
        result = for_usual_term(quote.version, quote.request).result
        if isinstance(result, Rating):
            yield from _beside_usual_term(quote, result)
    if isinstance(result, Refusal):
        kind = FindingKind.REFERRAL if result.reason == "referral" else FindingKind.NO_RATE
        yield {"kind": kind, "text": say(result.message)}
    elif off_price := _OF_VERDICT.get(assessment.verdict):
        assert quote.premium is not None
        yield _off_price(off_price, quote, quote.premium - assessment.difference)
    elif quote.minimum and quote.premium and quote.maximum is None and quote.premium > quote.minimum * _UNUSUALLY_HIGH:
        yield _off_price(FindingKind.UNUSUAL_PREMIUM, quote, quote.minimum)
