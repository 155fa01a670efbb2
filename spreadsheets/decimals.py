"""The ways in which one piece of text can be read as a number."""

import re
import unicodedata
from decimal import Decimal
from functools import cache
from typing import Literal

from babel.numbers import list_currencies

DecimalMark = Literal[".", ","]
MARKS: tuple[DecimalMark, ...] = (".", ",")
MAX_DIGITS = 40  # on each side of the decimal mark

_LONGEST_TEXT = 120
_PLAIN_SIGNS = str.maketrans("−–‐‑’´", "----''")
_PARTS = re.compile(r"([^0-9]*?)([.,]?[0-9](?:[0-9.,' $]*[0-9])?)(?:[eE]([+-]?[0-9]{1,3}))?([^0-9]*)")
# The sign stands where the decimal mark would: 1.172.244$00.
_SIGN_AS_MARK = re.compile(r"[0-9. ]+\$[0-9]{2}")
# A dash stands where the cents would: 150.000,-.
_NO_CENTS = re.compile(r"(?<=[0-9])[.,]--?(?![0-9])")
_AROUND = re.compile(
    r"([^0-9]*?)([.,]?[0-9](?:[0-9.,'’´ $]*[0-9])?(?:[eE][+-]?[0-9]{1,3}|[.,][-–]{1,2})?)\s*([^\s0-9][^0-9]*[23]?)?"
)
# Digits are grouped in threes, or in twos above the first thousand: 1,25,000.
_GRAMMARS = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[{other}' ])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*{in_twos})"
        rf"(?:[{mark}](?P<fraction>[0-9]+))?"
    )
    for mark, other, in_twos in ((".", ",", "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"), (",", ".", ""))
}
_CURRENCY_WORDS = "FCFA CFA F FR FRS KZ ESC DB MT BS S/ B/ PTA PTS PTAS EURO EUROS FRANCOS ESCUDOS PESOS"


def is_reasonable(number: Decimal) -> bool:
    """Whether a number is finite, and neither so large nor so fine that arithmetic on it would run away."""
    return number.is_finite() and number.adjusted() < MAX_DIGITS and int(number.as_tuple().exponent) >= -MAX_DIGITS


def shift_point(number: Decimal, places: int) -> Decimal:
    """Multiply by a power of ten. Decimal.scaleb would round to the context's precision."""
    sign, digits, exponent = number.as_tuple()
    return Decimal(format(Decimal((sign, digits, int(exponent) + places)), "f"))


def number_readings(text: str) -> dict[DecimalMark, Decimal]:
    """The value of `text` under each decimal mark that makes sense of it."""
    if len(text) <= MAX_DIGITS and text.isascii() and text.isdigit():
        return dict.fromkeys(MARKS, Decimal(text))
    if len(text) > _LONGEST_TEXT:
        return {}
    text, is_whole = _NO_CENTS.subn("", " ".join(text.translate(_PLAIN_SIGNS).split()))
    parts = _PARTS.fullmatch(text)
    if not parts:
        return {}
    before, body, exponent, after = parts.groups()
    if (before[-1:].isalpha() or before[-1:] == "/") and body[0] == ".":  # the point of "Bs.500" ends the abbreviation
        body = body[1:]
    percent = after == "%" or after == " %"
    sign = _sign(before, "" if percent else after)
    if sign is None:
        return {}
    if _SIGN_AS_MARK.fullmatch(body):
        body = body.replace("$", ",")
    readings = {}
    for mark in MARKS:
        match = _GRAMMARS[mark].fullmatch(body)
        if not match or (exponent and match["group"]) or (is_whole and match["fraction"]):
            continue
        whole = re.sub("[^0-9]", "", match["whole"])
        number = Decimal(f"{sign}{whole}.{match['fraction'] or ''}")
        if exponent or percent:
            number = shift_point(number, int(exponent or 0) - 2 * percent)
        if is_reasonable(number):
            readings[mark] = number if number else number.copy_abs()
    return readings


def split_number(text: str) -> tuple[str, str, str] | None:
    """What stands before a number, the number, and what stands after it."""
    parts = _AROUND.fullmatch(text) if len(text) <= _LONGEST_TEXT else None
    return (parts[1], parts[2], parts[3] or "") if parts else None


def has_long_tail(number: Decimal) -> bool:
    """Whether it has the decimals of a calculation, which nobody typed."""
    _negative, digits, exponent = number.as_tuple()
    return int(exponent) < -10 or (int(exponent) < -4 and len(digits) >= 14)


def _sign(before: str, after: str) -> str | None:
    """The sign given by the text around the digits, or None if that text is more than a sign and a currency."""
    if not before and not after:
        return ""
    signs = re.sub(r"[^-+()]", "", before) + "0" + re.sub(r"[^-+()]", "", after)
    words = [word for side in (before, after) if (word := re.sub(r"[-+() ]", "", side))]
    if not all(map(_is_currency, words)):
        return None
    return {"0": "", "+0": "", "-0": "-", "0-": "-", "(0)": "-"}.get(signs)


def _is_currency(word: str) -> bool:
    if unicodedata.category(word[-1]) == "Sc":  # €, $, R$, US$
        return len(word) == 1 or (len(word) <= 4 and word[:-1].isalpha() and word[:-1].isupper())
    return word.replace(".", "").upper() in _currency_names()


@cache
def _currency_names() -> frozenset[str]:
    return frozenset(list_currencies()) | frozenset(_CURRENCY_WORDS.split())
