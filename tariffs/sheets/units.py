"""The units in which laws measure a risk, by their words in English, Spanish, Portuguese and French."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext_noop

_SIGNS = {"–": "-", "—": "-", "−": "-", "‑": "-", "’": "'", "…": ".", "º": "°"}


@cache
def _plain_letter(letter: str) -> str:
    return _SIGNS.get(letter) or unicodedata.normalize("NFKD", letter)[0].lower()[0]


def plain(text: str) -> str:
    """In small letters with no accents. It keeps its length, so a place in it is a place in the original."""
    return "".join(map(_plain_letter, text))


@dataclass(frozen=True)
class Unit:
    code: str
    words: str
    # What to call its question where the decree does not name it.
    question: str
    symbol: str = ""
    is_whole: bool = False


UNITS = (
    Unit("cc", r"c\.? ?c|cm ?3|cubic centimet\w+|centimetr\w+ cub\w+", gettext_noop("Engine capacity"), "cc", True),
    Unit("kg", r"kgs?|kilo(?:gram\w*|s)?|quilo(?:grama)?s?", gettext_noop("Weight"), "kg"),
    Unit("t", r"tm?|tn|mt|tons?|tonnes?|tonneaux|toneladas?", gettext_noop("Tonnage"), "t"),
    Unit("kw", r"kw|kilowatts?|kilovatios?", gettext_noop("Power"), "kW"),
    Unit("cv", r"c\.?v|ch|caballos?(?: (?:de )?vapor)?|cavalos?|chevaux|cheval", gettext_noop("Power"), "CV"),
    Unit("hp", r"b?h\.?p|horsepower", gettext_noop("Power"), "hp"),
    Unit("km", r"kms?|[kq]u?ilomet\w+", gettext_noop("Distance"), "km"),
    Unit("m2", r"m ?2|square met\w+|metr\w+ (?:cuadrados|quadrados|carres)", gettext_noop("Area"), "m²"),
    Unit("m", r"m|metros?|metres?|meters?", gettext_noop("Length"), "m"),
    Unit("seats", r"seat(?:er)?s?|plazas?|asientos?|lugar(?:es)?|assentos?|places?", gettext_noop("Seats"), "", True),
    Unit("people", r"pas+[ae]n?[gj]\w*|pax|personn?[ae]?s?|pessoas?|viajeros?", gettext_noop("Passengers"), "", True),
    Unit("claims", r"claims?|sinie?str[oe]s?|accidente?s?|acidentes?", gettext_noop("Claims"), "", True),
    Unit("days", r"days?|dias?|jours?", gettext_noop("Days"), "", True),
    Unit("weeks", r"weeks?|semanas?|semaines?", gettext_noop("Weeks"), "", True),
    Unit("months", r"months?|mes(?:es)?|mois", gettext_noop("Months"), "", True),
    Unit("years", r"years?|yrs?|anos?|ans?|annees?", gettext_noop("Years"), "", True),
    Unit("percent", r"%", gettext_noop("Percentage"), "%"),
)
BY_CODE = {unit.code: unit for unit in UNITS}
_ANY = "(?:" + "|".join(f"(?P<{unit.code}>{unit.words})" for unit in UNITS) + r")(?![a-z0-9])\.?"
_LEADING = re.compile(rf" ?{_ANY}")
_ANYWHERE = re.compile(rf"(?<![a-z]){_ANY}")


def leading_unit(words: str) -> tuple[Unit | None, str]:
    """The unit with which plain words begin, and the words after it."""
    found = _LEADING.match(words)
    return (BY_CODE[str(found.lastgroup)], words[found.end() :]) if found else (None, words)


def unit_in(text: str) -> Unit | None:
    """The last one, as a heading ends with its unit: “Years without claims (years)”, “Passenger weight in kg”."""
    found = list(_ANYWHERE.finditer(plain(text)))
    measures = [each for each in found if each.lastgroup != "claims"] or found
    return BY_CODE[str(measures[-1].lastgroup)] if measures else None
