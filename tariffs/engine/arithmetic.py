"""Exact decimal arithmetic: reading, rounding and writing numbers."""

import decimal
import re
from collections.abc import Callable
from decimal import Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
HUNDRED = Decimal(100)
HUNDREDTH = Decimal("0.01")
INTEGER_DIGITS = 13
DECIMAL_PLACES = 20
LARGEST_WHOLE = 10**INTEGER_DIGITS - 1
LARGEST_INPUT = Decimal(10) ** INTEGER_DIGITS
LARGEST_AMOUNT = Decimal(10) ** 17

# Wide enough that only a division can be inexact.
EXACT = decimal.Context(prec=120, Emax=200, Emin=-200)
# While rating, any figure of more than thirty digits stops its step, so whatever is left can be rounded and shown.
RATING = decimal.Context(prec=120, Emax=29, Emin=-200)
SHOWN_PLACES = Decimal("1e-10")
_DIVISION_NOISE = Decimal("1e-60")
_NUMBER = re.compile(r"[+-]?[0-9]{1,40}(\.[0-9]{1,40})?([eE][+-]?[0-9]{1,3})?")
_is_ordinary = re.compile(rf"[0-9]{{1,{INTEGER_DIGITS}}}(?:\.[0-9]{{1,{DECIMAL_PLACES}}})?").fullmatch
_add = EXACT.add
_normalize = EXACT.normalize
_quantize = EXACT.quantize

ROUNDINGS = {
    "half_up": decimal.ROUND_HALF_UP,
    "half_even": decimal.ROUND_HALF_EVEN,
    "up": decimal.ROUND_UP,
    "down": decimal.ROUND_DOWN,
}


def to_number(value: object) -> Decimal | None:
    """An integer, decimal or plainly written number within the limits; None for anything else, floats included."""
    if type(value) is str:
        if (value.isdigit() and value.isascii() and len(value) <= INTEGER_DIGITS) or _is_ordinary(value):
            return Decimal(value) or ZERO
        if not _NUMBER.fullmatch(value):
            return None
    elif type(value) is int:
        return Decimal(value) if -LARGEST_WHOLE <= value <= LARGEST_WHOLE else None
    elif not (isinstance(value, Decimal) and value.is_finite()):
        return None
    number = Decimal(value)
    exponent = 0 if number.same_quantum(ONE) else int(number.as_tuple().exponent)
    if number.copy_abs() >= LARGEST_INPUT or exponent < -DECIMAL_PLACES:
        return None
    return number if number and exponent <= 0 else Decimal(int(number))


def round_to(amount: Decimal, unit: Decimal, mode: str) -> Decimal:
    """Round to a multiple of `unit`."""
    with decimal.localcontext(EXACT):
        rounded = whole(amount / unit, ROUNDINGS[mode]) * unit
    return rounded if rounded else rounded.copy_abs()


def is_power_of_ten(unit: Decimal) -> bool:
    """Such as 1 or 0.01, written with one digit: rounding to it needs no division."""
    return unit <= ONE and unit.as_tuple().digits == (1,)


def rounder(unit: Decimal, mode: str) -> Callable[[Decimal], Decimal]:
    """`round_to` for one unit and mode."""
    if not is_power_of_ten(unit):
        return lambda amount: round_to(amount, unit, mode)
    rounding = ROUNDINGS[mode]
    nothing = ZERO * unit
    return lambda amount: amount.quantize(_DIVISION_NOISE, None, EXACT).quantize(unit, rounding, EXACT) or nothing


def whole(amount: Decimal, rounding: str) -> Decimal:
    # 200 / 3 * 3 must round up to 200, not 201: drop what the division left in the last digits.
    return amount.quantize(_DIVISION_NOISE, None, EXACT).quantize(ONE, rounding, EXACT)


def tidy(amount: Decimal) -> Decimal:
    """At most ten decimal places, and no trailing zeros."""
    # Adding zero turns 1E+2 back into 100, and -0 into 0.
    return _add(_normalize(_quantize(amount, SHOWN_PLACES)), ZERO)


def settled(amount: Decimal) -> Decimal:
    """An amount as it was rounded, or tidied where nothing rounded it."""
    return amount if -int(amount.as_tuple().exponent) <= 2 else tidy(amount)


def plain(amount: Decimal) -> str:
    text = str(amount)
    return format(amount, "f") if "E" in text else text
