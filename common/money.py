"""An amount with its currency."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import MAX_PREC, Context, Decimal

# A sum is never rounded, whatever precision the caller works at.
_EXACT = Context(prec=MAX_PREC)


class MixedCurrencies(ValueError):
    """Amounts of different currencies were added."""

    def __init__(self, *currencies: str) -> None:
        super().__init__(" and ".join(sorted(currencies)))


@dataclass(frozen=True, slots=True)
class Money:
    """An exact amount of a currency, or of an index unit. Adding two currencies raises `MixedCurrencies`."""

    amount: Decimal
    currency: str

    def __post_init__(self) -> None:
        if not isinstance(self.amount, Decimal):
            raise TypeError(f"An amount is a Decimal, not {type(self.amount).__name__}.")

    def __add__(self, other: "Money") -> "Money":
        if not isinstance(other, Money):
            return NotImplemented
        if other.currency != self.currency:
            raise MixedCurrencies(self.currency, other.currency)
        return Money(_EXACT.add(self.amount, other.amount), self.currency)

    def __neg__(self) -> "Money":
        return Money(_EXACT.minus(self.amount), self.currency)

    def __abs__(self) -> "Money":
        return Money(self.amount.copy_abs(), self.currency)

    def __bool__(self) -> bool:
        return bool(self.amount)


def totals_by_currency(amounts: Iterable[Money]) -> list[Money]:
    """One total for each currency, in the order in which they first appear."""
    totals: dict[str, Money] = {}
    for money in amounts:
        earlier = totals.get(money.currency)
        totals[money.currency] = money if earlier is None else earlier + money
    return list(totals.values())
