"""What a cell's text could mean as a figure."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from spreadsheets import DecimalMark
from spreadsheets.decimals import number_readings

from ..sheets.phrases import read_phrase
from ..sheets.units import leading_unit, plain
from . import words
from .blocks import Row

LONGEST_FIGURE = 60
_FOOTNOTE = re.compile(r" ?(?:\(?\*+\)?|†|\(?[⁰¹²³⁴-⁹]+\)?|\([0-9a-z]\))$")
_PARTS = re.compile(
    r"(?P<sign>[-+−–] ?)?(?P<before>[^0-9]{0,12}?) ?"
    r"(?P<digits>(?:(?<![\w/])[.,])?[0-9](?:[0-9.,'’ $]*[0-9])?(?:E[+-]?[0-9]{1,2})?)"
    r"(?:[,./][-=–])? ?(?P<after>[^0-9]{0,20}|por 100)"
)
_IN_LAKHS = re.compile(r"[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}(?:\.[0-9]+)?")
_PERCENT = re.compile(r"%|por 100|por ci?ento|per ?cent|pour ?cent")
_GARBLED = re.compile(r"[0-9OoIlSB?#■�.,]*[0-9][0-9OoIlSB?#■�., ]*%?")


@dataclass(frozen=True)
class Figure:
    # Its value under each decimal mark that makes sense of it.
    readings: dict[DecimalMark, Decimal]
    # "percent", "per_mille" or "money", where the text itself says so.
    unit: str
    currency: str
    digits: str
    has_footnote: bool

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


@lru_cache(maxsize=20_000)
def read_figure(text: str) -> Figure | None:
    text = " ".join(text.split())
    bare = _FOOTNOTE.sub("", text)
    parts = _PARTS.fullmatch(bare) if len(text) <= LONGEST_FIGURE else None
    if parts is None:
        return None
    before = parts["before"].strip()
    after = parts["after"].strip()
    unit = _unit(before, after)
    digits = re.sub(r"(?<=[0-9]), (?=[0-9]{3}\b)", ",", parts["digits"])
    sign = "-" if parts["sign"] and "+" not in parts["sign"] else ""
    readings = number_readings(sign + (digits.replace(",", "") if _IN_LAKHS.fullmatch(digits) else digits))
    if unit is None or not readings:
        return None
    if "$" in digits:
        unit = "money"
    return Figure(readings, unit, before or after if unit == "money" else "", digits, bare != text)


def _unit(before: str, after: str) -> str | None:
    """None where the text around the digits makes them something other than a figure."""
    if not before and _PERCENT.fullmatch(after):
        return "percent"
    if not before and after == "‰":
        return "per_mille"
    if before + after in ("", "x", "×"):
        return ""
    return "money" if all(map(is_currency, filter(None, (before, after)))) else None


def is_currency(word: str) -> bool:
    if re.search(r"[-+()0-9]", word) or leading_unit(plain(word))[0] or words.NUMBERING.are(word):
        return False
    # A currency's code is in capitals: “all” and “top” are words.
    is_word = len(word) == 3 and word.isalpha() and not word.isupper()
    known = not is_word and bool(number_readings(f"1 {word}"))
    return known or words.MONEY.are(word) or bool(re.fullmatch(r"[A-Z]{3}", word) and not words.LINKING.are(word))


def is_figure(text: str) -> bool:
    return read_figure(text) is not None


def has_figures(row: Row) -> bool:
    return any(map(is_figure, row.cells[1:]))


def stands_for_figure(text: str) -> bool:
    """A figure, a figure that a scan has garbled, or the words that a table prints in place of one."""
    if is_figure(text) or words.NO_FIGURE.are(text):
        return True
    return len(text) > 2 and bool(_GARBLED.fullmatch(text)) and not is_band(text)


def is_band(text: str) -> bool:
    """A range of numbers, or a number of some unit, with nothing before it."""
    phrase = read_phrase(text)
    return bool(phrase and not phrase.subject and (phrase.is_range or phrase.unit))


def digits_of(text: str) -> int:
    """A figure's size whatever its separators mean, to compare with another that is written the same way."""
    figure = read_figure(text)
    return int(re.sub(r"[^0-9]", "", figure.digits)) if figure else 0
