"""A quote's price as a policy's money: converted from an index unit, shared out by days, split into instalments."""

import decimal
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.batches import once_a_batch
from common.language import show_day
from common.money import MixedCurrencies, Money
from quotes.models import Quote
from quotes.money import agreed_price, commission_percent, rounded
from quotes.replay import Rules
from tariffs.engine.arithmetic import EXACT, HUNDRED, ZERO, round_to
from tariffs.engine.term import DaysOfCover
from tariffs.models import IndexValue, TariffVersion

from ..models import Term
from ..models.ledger import AMOUNTS
from .currencies import exchange_rate, known_rate, smallest_unit

CENT = Decimal("0.01")
MOST_INSTALMENTS = 12


@dataclass(frozen=True)
class Price:
    """One with no currency, such as `Price()`, goes with any."""

    premium: Decimal = ZERO
    levies: Decimal = ZERO
    extra_cover: Decimal = ZERO
    fees: Decimal = ZERO
    commission: Decimal = ZERO
    currency: str = field(default="", compare=False)

    @classmethod
    def of(cls, record: Any) -> "Price":
        return cls(**{name: getattr(record, name) for name in AMOUNTS}, currency=getattr(record, "currency", ""))

    @classmethod
    def sum(cls, prices: Iterable["Price"]) -> "Price":
        parts = list(prices)
        currencies = {part.currency for part in parts} - {""}
        if len(currencies) > 1:
            raise MixedCurrencies(*currencies)
        with decimal.localcontext(EXACT):
            amounts = {name: sum((getattr(part, name) for part in parts), ZERO) for name in AMOUNTS}
        return cls(**amounts, currency="".join(currencies))

    @classmethod
    def total_of(cls, records: Iterable[Any]) -> "Price":
        return cls.sum(map(cls.of, records))

    def each(self, change: Callable[[Decimal], Decimal]) -> "Price":
        with decimal.localcontext(EXACT):
            return Price(**{name: change(amount) for name, amount in self.values().items()}, currency=self.currency)

    def __add__(self, other: "Price") -> "Price":
        return Price.sum([self, other])

    def __neg__(self) -> "Price":
        return self.each(lambda amount: -amount)

    def __sub__(self, other: "Price") -> "Price":
        return Price.sum([self, -other])

    def __bool__(self) -> bool:
        return any(self.values().values())

    def for_days(self, days: int, out_of: int) -> "Price":
        """Unrounded. Fees are for a service already given, and are not shared out."""
        return replace(self.each(lambda amount: amount * days / out_of), fees=ZERO)

    def part(self, total: Decimal, unit: Decimal) -> "Price":
        """The share of it that comes to `total`. Each amount is cut to `unit`, and the premium takes what is left."""
        if total == self.total:
            return self
        share = self.each(lambda amount: round_to(amount * total / self.total, unit, "down"))
        return replace(share, premium=share.premium + total - share.total)

    def values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in AMOUNTS}

    @property
    def total(self) -> Decimal:
        return self.premium + self.levies + self.extra_cover + self.fees

    @property
    def money(self) -> Money:
        return Money(self.total, self.currency)


@once_a_batch
def _index_values(jurisdiction_id: int, unit: str) -> list[IndexValue]:
    return list(IndexValue.objects.filter(jurisdiction=jurisdiction_id, unit=unit))


def index_value_on(version: TariffVersion, day: date, known: Iterable[IndexValue] | None = None) -> IndexValue | None:
    """None for a tariff in money. `known` saves the query where many are needed."""
    if not version.indexed:
        return None
    place = (version.decree.jurisdiction_id, version.currency)
    values = _index_values(*place) if known is None else known
    begun = [v for v in values if (v.jurisdiction_id, v.unit) == place and v.valid_from <= day]
    for is_example in (False, True):
        latest = max((v for v in begun if v.is_example == is_example), key=lambda v: v.valid_from, default=None)
        if latest and day <= (latest.valid_until or day):
            return latest
    message = _(
        "No value of %(unit)s is on file for %(day)s. The authority has to enter one before this can be issued."
    )
    raise NotAllowed(message % {"unit": version.currency, "day": show_day(day)})


def new_term(quote: Quote, index: IndexValue | None) -> Term:
    term = Term(
        quote=quote,
        starts=quote.starts,
        until=quote.until,
        currency=index.currency if index else quote.currency,
        index_value=index.value if index else None,
        index_is_example=bool(index and index.is_example),
    )
    term.unit = billing_unit(term)
    return term


def _tariff_unit(term: Term) -> Decimal | None:
    """What the decree rounds the term's money to, if it says."""
    return None if term.index_value else term.quote.version.rounding_unit


def billing_unit(term: Term) -> Decimal:
    """Whatever is billed on this term is a multiple of it."""
    return term.unit or smallest_unit(term.currency, _tariff_unit(term))


def money_unit(term: Term) -> Decimal:
    """What the amounts that the product works out are rounded to."""
    return max(_tariff_unit(term) or ZERO, billing_unit(term))


def as_money(amount: Decimal, term: Term) -> Decimal:
    """Round an amount that is already in the term's currency."""
    if _tariff_unit(term) == money_unit(term):
        return rounded(amount, term.quote.version)
    return round_to(amount, money_unit(term), "half_up")


def converted(amount: Decimal, term: Term, quote: Quote | None = None) -> Decimal:
    """An amount of the tariff in the term's currency. `quote` names its version, where that is not the term's own."""
    if quote and quote.currency != term.quote.currency:
        amount = EXACT.multiply(amount, exchange_rate(term.quote.version, quote.version))
    if term.index_value:
        return as_money(EXACT.multiply(amount, term.index_value), term)
    if EXACT.remainder(amount, billing_unit(term)):
        mode = term.quote.version.rounding_mode if _tariff_unit(term) else "half_up"
        return round_to(amount, billing_unit(term), mode)
    return with_decimals(amount, term)


def is_convertible(quote: Quote, term: Term) -> bool:
    """Release 0.1.0 let a term be revised into a currency with no rate. Such a quote has no price in the term's."""
    return known_rate(term.quote.version, quote.version) is not None


def with_decimals(amount: Decimal, term: Term) -> Decimal:
    """The same amount, written to the precision of the term's money."""
    return EXACT.add(amount, money_unit(term) * 0)


def settled(price: Price, term: Term) -> Price:
    return price.each(lambda amount: as_money(amount, term))


def is_monthly(quote: Quote) -> bool:
    return quote.compiled_category.category.period == "month"


def months_of(quote: Quote) -> int:
    return DaysOfCover.between(quote.starts, quote.until).months


def price_of(quote: Quote, term: Term) -> Price:
    """The whole term's price on this quote."""
    agreed = agreed_price(quote)
    if agreed is None:
        raise NotAllowed(_("Only a compliant quote, or one with an authorised premium, can be issued."))
    times = months_of(quote) if is_monthly(quote) else 1
    price = Price(agreed[0] * times, agreed[1] * times, quote.extra_cover * times, quote.fees, currency=term.currency)
    price = price.each(lambda amount: converted(amount, term, quote))
    return replace(price, commission=as_money(price.premium * commission_percent(quote) / HUNDRED, term))


def count_of_instalments(quote: Quote) -> int:
    if is_monthly(quote):
        return months_of(quote)
    years = DaysOfCover.between(quote.starts, quote.until).years
    return min(max(int(Rules(quote).figure("instalments") or 1), 1), MOST_INSTALMENTS * years)


def instalments(price: Price, count: int, unit: Decimal) -> list[Price]:
    """Equal in whole units, the first taking the remainder and all the fees."""
    later = replace(price.each(lambda amount: round_to(amount / count, unit, "down")), fees=ZERO)
    return [price - later.each(lambda amount: amount * (count - 1)), *[later] * (count - 1)]
