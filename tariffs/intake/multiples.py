"""What a figure has to be multiplied by: it may be printed in thousands, or be for each seat or tonne."""

import re
from dataclasses import dataclass
from decimal import Decimal

from spreadsheets.decimals import number_readings

from ..sheets.phrases import read_phrase
from ..sheets.units import leading_unit, plain
from . import words
from .found import Counted

_SEATS = "seat|plaza|asiento|lugar|assento|place"
# In “conducido por persona autorizada”, nobody is counted.
_PERSON = r"(?:persona?|personne|pessoa)(?! (?!transport|carried|insured|a?s+[eu]|ad+i|sup|ex|over|above)[a-z])"
_PEOPLE = f"passenger|pasajero|viajero|passageiro|passager|{_PERSON}"
_EACH = re.compile(
    r"(?<![a-z])(?:(?:for|por|para|pour|par) )?(?:per|each|every|por|par|cada|chaque) (?:[a-z]+ ){0,2}?"
    rf"(?:(?P<seats>{_SEATS})|(?P<people>{_PEOPLE})|(?P<t>tonne|ton|tonelada|tm|t))(?![a-z])"
)
_EXTRA = words.Words(r"addition+\w+|adiciona\w+|extra|further|suplement\w+|supplement\w+|exce[sd]\w*|en sus|de mas")
_BEGUN = words.Words(r"(?:or|o|ou) (?:part|fraction|fraccion|frac+ao)|begun|entamee?|commencee?")
_LEADS_IN = words.Words(r"\W*(?:(?:plus|add|mas|mais|supplement|suplemento|recargo|acresce)\W+)?")
_MULTIPLES = {
    3: r"thousands?|milhares|milliers|millares|miles",
    5: r"lakhs?",
    6: r"millions?|millones|milhoes",
}
_BY_DIGITS = re.compile(r"(?<![0-9])['‘`]000s?\b|\(000s?\)|(?:\bunit\w*:|\bx) ?(?:[a-z]{3} )?1[., ]?000(?![.,]?[0-9])")


@dataclass(frozen=True)
class Each:
    counted: Counted
    # It is paid only for those over this number, which is None if the text does not give it.
    above: Decimal | None
    whole: bool
    # It names no risk of its own, as “each further tonne” does not.
    adds_to_another: bool


def each_in(text: str) -> Each | None:
    """None also where the words are about another amount, as in “limit of 10,000 per person”."""
    letters = plain(text)
    found = _EACH.search(letters)
    if not found:
        return None
    before = letters[: found.start()].rpartition(" · ")[2]
    about = re.split(r"premium|prim[ae]|premio", before)[-1]
    if words.LIMIT.within(about) or _ends_in_amount(about):
        return None
    rest = letters[found.start() :]
    above = _threshold(letters[found.end() :])
    is_extra = _EXTRA.within(rest) or bool(re.search("[0-9]", rest) and read_phrase(rest) and above is not None)
    return Each(
        counted=Counted(str(found.lastgroup)),
        above=above if is_extra else Decimal(0),
        whole=_BEGUN.within(rest),
        adds_to_another=_LEADS_IN.are(before),
    )


def _ends_in_amount(letters: str) -> bool:
    found = re.search(r"[0-9][0-9., ]{2,}([a-z$€£.]*) ?$", letters)
    return bool(found and not leading_unit(found[1])[0])


def _threshold(letters: str) -> Decimal | None:
    """The 20 of “… over 20”."""
    phrase = read_phrase(letters)
    if not phrase or [edge.sign for edge in phrase.edges] != [">"] or phrase.edges[0].noughts:
        return None
    if phrase.unit and phrase.unit.code not in Counted.values:
        return None
    values = set(number_readings(phrase.edges[0].number).values())
    return values.pop() if len(values) == 1 else None


def noughts_in(text: str) -> int:
    """3 for “in thousands of pesos” or “Rs. '000”. 0 if it says no such thing, or says it of a limit or a distance."""
    letters = plain(text)
    if words.LIMIT.within(text):
        return 0
    for noughts, names in _MULTIPLES.items():
        for found in re.finditer(rf"(\b(?:in|en|em) |\((?:[^()0-9]{{1,4}} )?)({names})\b(?: (?:of|de))?", letters):
            is_distance = found[2] == "miles" and found[1] != "en " and not found[0].endswith(" de")
            if not is_distance and not leading_unit(letters[found.end() :])[0]:
                return noughts
    by_digits = _BY_DIGITS.search(letters)
    return 3 if by_digits and not leading_unit(letters[by_digits.end() :])[0] else 0
