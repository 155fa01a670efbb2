"""Turns the numbers and moments that workbooks store into cells."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from ..cells import Cell, Percentage
from ..decimals import is_reasonable

_NUMBER_ERROR = "#NUM!"
_LONGEST_EXACT_INTEGER = 20


def stored_number(stored: str | float, percent: bool = False) -> Cell:
    """The number that the user sees. A workbook keeps 0.1 as 0.10000000000000001 but shows only 15 digits."""
    if isinstance(stored, str) and stored.isdigit() and len(stored) <= _LONGEST_EXACT_INTEGER:
        number = Decimal(int(stored))
    else:
        number = Decimal(f"{float(stored) or 0:.15g}")
        if not is_reasonable(number):
            return _NUMBER_ERROR
    return Percentage(number) if percent else number


def stored_moment(moment: date | time | timedelta) -> Cell:
    """A date stays a date. Anything with a time of day becomes text, so that nothing is dropped."""
    if isinstance(moment, datetime):
        return moment.date() if moment.time() == time() else moment.isoformat(" ", "seconds")
    return moment if isinstance(moment, date) else str(moment)
