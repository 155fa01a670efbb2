"""How a place writes its numbers."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from babel import Locale
from babel.numbers import get_decimal_symbol, get_group_symbol

from .decimals import DecimalMark

# Long enough to show how a style groups its digits.
EXAMPLE = Decimal("1234567.89")


@dataclass(frozen=True)
class NumberStyle:
    mark: DecimalMark
    group: str
    # The digits in each group before the last three: 2 in 1,25,000.
    higher_group: int = 3

    def write(self, number: Decimal, places: int = 0) -> str:
        """Every digit that the number has, with at least `places` decimals."""
        written = f"{number:,.{places}f}" if places and places > -int(number.as_tuple().exponent) else f"{number:,f}"
        whole, point, decimals = written.partition(".")
        if self.higher_group != 3:
            whole = self._regrouped(whole)
        whole = whole.replace(",", self.group).replace("-", "−")
        return whole + self.mark + decimals if point else whole

    def _regrouped(self, whole: str) -> str:
        sign = "-" if whole.startswith("-") else ""
        digits = whole.lstrip("-").replace(",", "")
        higher, size = digits[:-3], self.higher_group
        groups = [higher[max(end - size, 0) : end] for end in range(len(higher), 0, -size)]
        return sign + ",".join([*reversed(groups), digits[-3:]])


@cache
def style_of(locale: str) -> NumberStyle:
    """`locale` is one that Babel knows, such as `en_GB`. Digits are always 0 to 9."""
    known = Locale.parse(locale)
    mark: DecimalMark = "," if get_decimal_symbol(known) == "," else "."
    higher_group = known.decimal_formats[None].grouping[1]
    return NumberStyle(mark, get_group_symbol(known), 2 if higher_group == 2 else 3)
