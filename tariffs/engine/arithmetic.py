"""Exact decimal arithmetic: reading, rounding and writing numbers."""

import decimal
import re
from decimal import Decimal

ZERO, ONE, HUNDRED = Decimal(0), Decimal(1), Decimal(100)
INTEGER_DIGITS, DECIMAL_PLACES = 13, 20
LARGEST_INPUT = Decimal(10) ** INTEGER_DIGITS
LARGEST_AMOUNT = Decimal(10) ** 17

# Wide enough that only a division can be inexact.
EXACT = decimal.Context(prec=120, Emax=200, Emin=-200)
_DIVISION_NOISE = Decimal("1e-60")
_SHOWN_PLACES = Decimal("1e-10")
_NUMBER = re.compile(r"[+-]?[0-9]{1,40}(\.[0-9]{1,40})?([eE][+-]?[0-9]{1,3})?")

ROUNDINGS = {
    "half_up": decimal.ROUND_HALF_UP,
    "half_even": decimal.ROUND_HALF_EVEN,
    "up": decimal.ROUND_UP,
    "down": decimal.ROUND_DOWN,
}


def to_number(value: object) -> Decimal | None:
    """An integer, decimal or plainly written number within the limits; None for anything else, floats included."""
    if type(value) is str:
        if not _NUMBER.fullmatch(value):
            return None
    elif type(value) is int:
        return Decimal(value) if -LARGEST_INPUT < value < LARGEST_INPUT else None
    elif not (isinstance(value, Decimal) and value.is_finite()):
        return None
    number = Decimal(value)
    exponent = int(number.as_tuple().exponent)
    if number.copy_abs() >= LARGEST_INPUT or exponent < -DECIMAL_PLACES:
        return None
    return number if number and exponent <= 0 else Decimal(int(number))


def round_to(amount: Decimal, unit: Decimal, mode: str) -> Decimal:
    """Round to a multiple of `unit`."""
    with decimal.localcontext(EXACT):
        rounded = whole(amount / unit, ROUNDINGS[mode]) * unit
    return rounded if rounded else rounded.copy_abs()


def whole(amount: Decimal, rounding: str) -> Decimal:
    # 200 / 3 * 3 must round up to 200, not 201: drop what the division left in the last digits.
    return amount.quantize(_DIVISION_NOISE, context=EXACT).quantize(ONE, rounding, EXACT)


def tidy(amount: Decimal) -> Decimal:
    """At most ten decimal places, and no trailing zeros."""
    shown = amount.quantize(_SHOWN_PLACES, context=EXACT)
    return Decimal(int(shown)) if shown == shown.to_integral_value() else shown.normalize(EXACT)


def plain(amount: Decimal) -> str:
    return format(amount, "f")
