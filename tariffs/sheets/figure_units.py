"""The unit that a table's figures count in, and what the headings of its file say of that."""

import re

from spreadsheets import Measure
from spreadsheets.asides import asides_in
from spreadsheets.currencies import ANY_CURRENCY, is_currency_word
from spreadsheets.unit_words import SCALES, is_unit_word, split_heading, words_in

from ..engine.spec import Spec, Table

_SYMBOLS = {"percent": "%", "per_mille": "‰", "coefficient": ""}
_PER = r"\b(?:per|por|par|pour|cada)\b"
_RATES = (
    (re.compile(rf"{_PER} ?(?:cent|ciento|cento)\b", re.IGNORECASE), "%"),
    (re.compile(rf"{_PER} ?(?:mil|mille|thousand)\b", re.IGNORECASE), "‰"),
)
# The `per tonne` of a price says what it is for, and not what it is in.
_BASIS = re.compile(
    rf"(?:{_PER}|/(?= ?\w))(?:(?!\b(?:in|en|em)\b)[^()\[\],])*|\b(?:monthly|mensual|mensal|mensuel(?:le)?)\b",
    re.IGNORECASE,
)


def figure_measure(table: Table, settings: Spec | None) -> Measure | None:
    """None for a table of classes. With no `settings`, any currency is taken for the tariff's."""
    names = [table.code, table.source, *table.label.values()]
    if table.unit != "money":
        return Measure(_SYMBOLS[table.unit], names) if table.unit in _SYMBOLS else None
    return Measure(settings.currency, names, settings.indexed) if settings else Measure(ANY_CURRENCY, names, True)


def unit_part(heading: str, measure: Measure) -> str:
    """A figures' heading is freely worded, so only its asides and its words of money or rate can be its unit."""
    for pattern, sign in () if measure.is_money else _RATES:
        heading = pattern.sub(sign, heading)
    heading = _BASIS.sub(" ", heading)
    asides = list(asides_in(heading))
    inside = {word for aside in asides for word in words_in(aside)}
    outside = [word for word in words_in(heading) if word not in inside and (_is_of_money(word) or word in "%‰")]
    return " ".join([*outside, *(f"({aside})" for aside in asides)])


def split_money(heading: str) -> tuple[str, str]:
    """A grid's `Zone A (thousands of euros)` is a heading and a unit. In `Up to 5 (millions)` the scale is the 5's."""
    name, unit = split_heading(heading)
    words = words_in(unit)
    scales_its_name = any(map(str.isdigit, name)) and any(word in SCALES for word in words)
    is_money = any(map(_is_of_money, words)) and all(is_unit_word(word) or len(word) < 3 for word in words)
    return (name, unit) if is_money and heading.endswith((")", "]")) and not scales_its_name else (heading, "")


def _is_of_money(word: str) -> bool:
    return (word in SCALES or is_currency_word(word)) and not (len(word) == 1 and word.isalpha())
