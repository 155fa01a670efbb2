"""How a place writes its numbers, and the one rule by which a number that a person wrote is read."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from babel import Locale
from babel.numbers import get_decimal_symbol, get_group_symbol
from django.utils.translation import gettext as _

from .decimals import DecimalMark, number_readings
from .problems import ValueProblem, shorten

# Long enough to show how a style groups its digits.
EXAMPLE = Decimal("1234567.89")

_LONGEST_TEXT = 60
_PLAIN_SIGNS = str.maketrans("−’٫٬", "-'.'")
_BARE_NUMBER = re.compile(r"[+-]?[0-9.,][0-9.,' ]*")
_TWO_READINGS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_PADDED = re.compile(rf"({_TWO_READINGS.pattern})0+")
_IN_LAKHS = re.compile(r"[+-]?[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}(?=\.[0-9]+$|$)")


@dataclass(frozen=True)
class NumberStyle:
    mark: DecimalMark
    group: str
    # The digits in each group before the last three: 2 in 1,25,000.
    higher_group: int = 3
    # Whether the writer may be used to the other decimal mark.
    is_doubtful: bool = False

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
        higher = digits[:-3]
        size = self.higher_group
        groups = [higher[max(end - size, 0) : end] for end in range(len(higher), 0, -size)]
        return sign + ",".join([*reversed(groups), digits[-3:]])


@cache
def style_of(locale: str) -> NumberStyle:
    """`locale` is one that Babel knows, such as `en_GB`. Digits are always 0 to 9."""
    known = Locale.parse(locale)
    mark: DecimalMark = "," if get_decimal_symbol(known) == "," else "."
    higher_group = known.decimal_formats[None].grouping[1]
    return NumberStyle(mark, get_group_symbol(known), 2 if higher_group == 2 else 3)


class AmbiguousNumber(ValueProblem):
    """The text is `whole` if its separator parts thousands, and `fraction` if that is a decimal mark."""

    def __init__(self, text: str, style: NumberStyle | None) -> None:
        self.whole = Decimal(re.sub("[.,]", "", text))
        self.fraction = Decimal(text.replace(",", "."))
        message = _("“%(value)s” could have a thousands separator or decimals. Write %(whole)s or %(fraction)s.")
        fraction = unmistakable(self.fraction.normalize(), style.mark if style else ".", None)
        super().__init__(message % {"value": text, "whole": self.whole, "fraction": fraction})


def _has_two_readings(text: str) -> bool:
    """Only a text such as 1.234 or 500,000 is a number under both decimal marks, and not the same number."""
    return bool(_TWO_READINGS.fullmatch(text))


def _settled_by(text: str, style: NumberStyle | None) -> DecimalMark | None:
    """The decimal mark under which to read a text that has two readings, or None if the writer has to be asked."""
    if style is None or style.is_doubtful:
        return None
    separator = text[-4]
    # Decimals seldom end in a zero, and thousands often do: 2.100 is more likely a habit from elsewhere than 2.1.
    is_decimal = separator == style.mark and not text.endswith("0")
    return style.mark if is_decimal or separator == style.group else None


def read_number(written: str, style: NumberStyle | None) -> Decimal:
    """The one rule for a number that a person writes: digits, their separators and a sign, with no unit.

    A text with one reading has it in any style. The style settles a text with two, or else AmbiguousNumber asks.
    Anything that is not a number raises ValueProblem.
    """
    text = _in_plain_signs(written) if len(written) <= _LONGEST_TEXT else ""
    if lakhs := _IN_LAKHS.match(text):
        text = lakhs[0].replace(",", "") + text[lakhs.end() :]
    if _PADDED.fullmatch(text) and _is_padded(text[:-1], style):
        return Decimal(text[:-1].replace(",", "."))
    readings = number_readings(text) if _BARE_NUMBER.fullmatch(text) else {}
    if not readings:
        raise ValueProblem(_("“%(value)s” is not a number.") % {"value": shorten(written.strip())})
    if not _has_two_readings(text):
        return next(iter(readings.values()))
    if mark := _settled_by(text, style):
        return readings[mark]
    raise AmbiguousNumber(text, style)


def _in_plain_signs(written: str) -> str:
    signs = (str(unicodedata.decimal(sign, sign)) for sign in written.translate(_PLAIN_SIGNS))
    return " ".join("".join(signs).split())


def _is_padded(text: str, style: NumberStyle | None) -> bool:
    """Whether these decimals, or the first three of them, would be asked about."""
    start = _PADDED.fullmatch(text + "0")
    return start is not None and (style is None or start[1][-4] != style.mark or not _settled_by(start[1], style))


def unmistakable(number: Decimal, mark: str, style: NumberStyle | None) -> str:
    """A number for a box, which `read_number` gives back digit for digit under that style, with no question.

    Where 1.250 would be asked about it is written 1.2500, and the reading takes that zero off again.
    """
    text = format(number, "f").replace(".", mark)
    return text + "0" if _is_padded(text, style) else text
