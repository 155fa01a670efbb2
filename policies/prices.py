"""A quote's price as a policy's money: converted from an index unit, shared out by days, split into instalments."""

import decimal
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, fields, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_day
from quotes.models import Quote
from quotes.money import agreed_price, commission_percent, rounded
from tariffs.engine.arithmetic import EXACT, HUNDRED, ZERO, round_to
from tariffs.engine.term import read_term
from tariffs.models import IndexValue, TariffVersion

from .models import Term

CENT = Decimal("0.01")


@dataclass(frozen=True)
class Price:
    premium: Decimal = ZERO
    levies: Decimal = ZERO
    extra_cover: Decimal = ZERO
    fees: Decimal = ZERO
    commission: Decimal = ZERO

    @classmethod
    def of(cls, record: object) -> "Price":
        return cls(*(getattr(record, field.name) for field in fields(cls)))

    @classmethod
    def sum(cls, prices: Iterable["Price"]) -> "Price":
        with decimal.localcontext(EXACT):
            return cls(*(sum(column, ZERO) for column in zip(*map(astuple, prices), strict=True)))

    def each(self, change: Callable[[Decimal], Decimal]) -> "Price":
        with decimal.localcontext(EXACT):
            return Price(*map(change, astuple(self)))

    def __neg__(self) -> "Price":
        return self.each(lambda amount: -amount)

    def __sub__(self, other: "Price") -> "Price":
        return Price.sum([self, -other])

    def __bool__(self) -> bool:
        return any(astuple(self))

    def for_days(self, days: int, out_of: int) -> "Price":
        """Unrounded. Fees are for a service already given, and are not shared out."""
        return replace(self.each(lambda amount: amount * days / out_of), fees=ZERO)

    def values(self) -> dict[str, Any]:
        return dict(vars(self))

    @property
    def total(self) -> Decimal:
        return self.premium + self.levies + self.extra_cover + self.fees


def index_value_on(version: TariffVersion, day: date, known: Iterable[IndexValue] | None = None) -> IndexValue | None:
    """None for a tariff in money. `known` saves the query where many are needed."""
    if not version.indexed:
        return None
    place = (version.decree.jurisdiction_id, version.currency)
    values = IndexValue.objects.filter(jurisdiction=place[0], unit=place[1]) if known is None else known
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
    return Term(
        quote=quote,
        starts=quote.starts,
        until=quote.until,
        currency=index.currency if index else quote.currency,
        index_value=index.value if index else None,
        index_is_example=bool(index and index.is_example),
    )


def money_unit(term: Term) -> Decimal:
    return CENT if term.index_value else term.quote.version.rounding_unit or CENT


def as_money(amount: Decimal, term: Term) -> Decimal:
    """Round an amount that is already in the term's currency."""
    if term.index_value or not term.quote.version.rounding_unit:
        return round_to(amount, CENT, "half_up")
    return rounded(amount, term.quote.version)


def converted(amount: Decimal, term: Term) -> Decimal:
    """An amount of the tariff in the term's currency."""
    if term.index_value:
        return as_money(EXACT.multiply(amount, term.index_value), term)
    return with_decimals(amount, term)


def with_decimals(amount: Decimal, term: Term) -> Decimal:
    """The same amount, written to the precision of the term's money."""
    return EXACT.add(amount, money_unit(term) * 0)


def settled(price: Price, term: Term) -> Price:
    return price.each(lambda amount: as_money(amount, term))


def is_monthly(quote: Quote) -> bool:
    return quote.compiled_category.category.period == "month"


def months_of(quote: Quote) -> int:
    return read_term(quote.starts, quote.until.isoformat()).months


def price_of(quote: Quote, term: Term) -> Price:
    """The whole term's price on this quote."""
    agreed = agreed_price(quote)
    if agreed is None:
        raise NotAllowed(_("Only a compliant quote, or one with an authorised premium, can be issued."))
    times = months_of(quote) if is_monthly(quote) else 1
    price = Price(agreed[0] * times, agreed[1] * times, quote.extra_cover * times, quote.fees)
    price = price.each(lambda amount: converted(amount, term))
    return replace(price, commission=as_money(price.premium * commission_percent(quote) / HUNDRED, term))


def instalments(price: Price, count: int, unit: Decimal) -> list[Price]:
    """Equal in whole units, the first taking the remainder and all the fees."""
    later = replace(price.each(lambda amount: round_to(amount / count, unit, "down")), fees=ZERO)
    return [price - later.each(lambda amount: amount * (count - 1)), *[later] * (count - 1)]
