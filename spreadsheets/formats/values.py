"""Turns the numbers and moments that workbooks store into cells."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from ..cells import Cell, Formatted, NumberStyle, Percentage
from ..decimals import has_long_tail, is_reasonable

_NUMBER_ERROR = "#NUM!"
_LONGEST_EXACT_INTEGER = 20
_LONGEST_FORMAT = 255
# In a number format: quoted text, an escaped letter, a currency, what shows nothing, and any other character.
_FORMAT_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|E[+-]|(.)', re.IGNORECASE)


def stored_number(stored: str | float, percent: bool = False) -> Cell:
    """The number that the user sees. A workbook keeps 0.1 as 0.10000000000000001 but shows only 15 digits."""
    if isinstance(stored, str) and stored.isdecimal() and len(stored) <= _LONGEST_EXACT_INTEGER:
        number = Decimal(int(stored))
    else:
        number = Decimal(f"{float(stored) or 0:.15g}")
        if not is_reasonable(number):
            return _NUMBER_ERROR
    return Percentage(number) if percent else number


@lru_cache(256)
def number_style(code: str) -> NumberStyle:
    """What a number format does to a positive number."""
    literal = pattern = ""
    for quoted, escaped, currency, other in _FORMAT_PIECE.findall(code[:_LONGEST_FORMAT]):
        if other == ";":
            break
        if other and other in "0#?.,%@":
            pattern += other
            literal += " "
        else:
            literal += quoted + escaped + currency + other
    unit = " ".join(literal.split()).strip(" ()-+/:")
    digits = pattern.replace("%", "")
    places = len(digits.rstrip(",").partition(".")[2]) if "0" in digits else None
    padded_to = len(digits) if re.fullmatch("00+", digits) else 0
    return NumberStyle(unit, places, len(digits) - len(digits.rstrip(",")), "%" in pattern, padded_to)


def styled(cell: Cell, style: NumberStyle) -> Cell:
    """A number with its style, where that can change how it is read."""
    if not isinstance(cell, Decimal):
        return cell
    if style.percent:
        return Percentage(cell)
    says_more = style.unit or style.thousands or style.padded_to or has_long_tail(cell)
    return Formatted(cell, style) if says_more else cell


def stored_moment(moment: date | time | timedelta) -> Cell:
    """A date stays a date. Anything with a time of day becomes text, so that nothing is dropped."""
    if isinstance(moment, datetime):
        return moment.date() if moment.time() == time() else moment.isoformat(" ", "seconds")
    return moment if isinstance(moment, date) else str(moment)
