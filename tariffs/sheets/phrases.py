"""A band as a law words it: “under 6 seats”, “más de 2 hasta 5 toneladas”, “n'excédant pas 1 000 cm³”."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from .units import Unit, leading_unit, plain

LONGEST_PHRASE = 250
_NUMBER = re.compile(
    r"(?<![a-z0-9])(?<!cm )([0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?|[0-9]+(?:[.,][0-9]+)*)"
    r"(?: (mil|thousand|lakhs?|mill?[ih]o\w+)\b)?"
)
_NOUGHTS = {"mil": 3, "thousand": 3, "lakh": 5, "lakhs": 5}
_MORE = (
    r"(?:more|greater|higher) than|over|above|exceed(?:ing|s)?|in excess of|mas de|mais de|acima de|plus de|au.dela de"
    r"|au.dessus de|(?:mayor|maior|superieur|superior)e?s? (?:do que|de|a|que)"
    r"|exced\w+(?: de| a)?|depass\w+|super[ea]n?"
)
_LESS = (
    r"(?:less|fewer|lower) than|under|below|menos de|abaixo de|moins de|(?:au.|en )dessous de"
    r"|(?:menor|inferieur|inferior)e?s? (?:do que|de|a|que)"
)
_HIGHER = r"(?:mayor|maior|superieur|superior|greater|more)e?s?(?: than| que| a)?"
_LOWER = r"(?:menor|inferieur|inferior|less)e?s?(?: than| que| a)?"
_EQUAL = r"(?:igua\w+|egal\w*|equal)(?: to| a)?"
_NOT = r"(?:(?:que|qui) )?(?:not|no|nao|non|sin|sem|sans) "
_OPENERS = {
    "<=": rf"up ?to(?: and including)?|hasta(?: de)?|ate|jusqu' ?a|at most|au plus|max(?:imum|imo|\.)?(?: de| of)?"
    rf"|{_NOT}(?:{_MORE})|(?:n'|ne )\w+ pas|pas plus de"
    rf"|{_LOWER} o[ru]? {_EQUAL}|{_EQUAL} o[ru]? {_LOWER}(?: de)?|<=|=<",
    ">=": rf"from|desde|a partir de|at least|al menos|pelo menos|au moins|{_NOT}(?:{_LESS})"
    rf"|{_HIGHER} o[ru]? {_EQUAL}|{_EQUAL} o[ru]? {_HIGHER}(?: de)?|>=|=>",
    ">": rf"{_MORE}|>|\+ ?de",
    "<": rf"{_LESS}|<",
    "": r"between|entre|de|du|dos|of",
}
_OPENER = re.compile(
    r"(?:(?<![a-z])|(?=[<>]))(?:" + "|".join(f"({words})" for words in _OPENERS.values()) + r") ?(?:los |les |os )?$"
)
_LINK = re.compile(r"[ ,]*(?:(?:and|but|y|e|et|pero|mas|mais|to|a|al|au|sans|-+|\.\.|/)[ ,]*){0,2}")
_SIGNED_NAME = re.compile(r" ?(<=?) ?[a-z .]{1,30}(<=?) ?")
_OR = r"(?:or|and|&|o|y|ou|e|et) "
_AND_MORE = re.compile(
    rf"^ ?\+|\b{_OR}(?:\+|(?:more|over|above|up(?:wards)?|mas|mais|plus|acima|au.dela|{_HIGHER})\b)"
    r"|\b(?:en adelante|em diante|onwards|upwards)\b|^ ?plus$"
)
_AND_LESS = re.compile(rf"\b{_OR}(?:less|fewer|under|below|menos|moins|abaixo|{_LOWER})\b")
_EXCLUDED = re.compile(r"\(?\bexclu\w*\)?")
_INCLUDED = re.compile(r"\(?\binclu(?:sive|s|se|ses|ido|idos)\b\)?")
# A comparison that is left over was not understood, and the rest cannot be trusted without it.
_LEFT_OVER = re.compile(rf"[<>]|\b(?:not|no|nao|ne|pas|{_MORE}|{_LESS}|up to|hasta|ate) *$")
_SPELLED = (
    *("one un uno una um uma une", "two dos dois duas deux", "three tres trois", "four cuatro quatro quatre"),
    *("five cinco cinq", "six seis", "seven siete sete sept", "eight ocho oito huit", "nine nueve nove neuf"),
    *("ten diez dez dix", "eleven once onze", "twelve doce doze douze"),
)
_WORTH = {word: str(number) for number, words in enumerate(_SPELLED, 1) for word in words.split()}
_NONE = re.compile(r"^(?:no|without|sin|sem|sans|aucun|ningun|nenhum|zero|cero)(?= (?:claim|sinie?str|acc?ident))")


@dataclass(frozen=True)
class Edge:
    sign: str
    number: str
    noughts: int = 0
    unit: Unit | None = None


@dataclass(frozen=True)
class Phrase:
    """A single number has one edge, with no sign. `subject` is the text before the band, and `rest` that after it."""

    edges: tuple[Edge, ...]
    subject: str = ""
    rest: str = ""

    @property
    def unit(self) -> Unit | None:
        return self.edges[-1].unit or self.edges[0].unit

    @property
    def mixes_units(self) -> bool:
        return len({edge.unit for edge in self.edges} - {None}) > 1

    @property
    def is_range(self) -> bool:
        return bool(self.edges[0].sign)

    def notation(self, written: Callable[[Edge], str]) -> str:
        if [edge.sign for edge in self.edges] == [">=", "<="]:
            return "..".join(map(written, self.edges))
        return " ".join(edge.sign + written(edge) for edge in self.edges)


@lru_cache(maxsize=4096)
def read_phrase(text: str) -> Phrase | None:
    text = " ".join(text.replace("≤", "<=").replace("≥", ">=").split())
    if len(text) > LONGEST_PHRASE:
        return None
    words = _with_digits(plain(text))
    numbers = list(_NUMBER.finditer(words))
    if len(numbers) not in (1, 2):
        return None
    before = words[: numbers[0].start()]
    sign, start = _opener(before)
    unit, after = leading_unit(words[numbers[-1].end() :])
    last = _edge(numbers[-1], sign, unit)
    if len(numbers) == 1:
        edges, after = _open_band(last, after)
    else:
        edges = _closed_band(numbers[0], sign, words[numbers[0].end() : numbers[1].start()], last, after)
    if not edges or _LEFT_OVER.search(before[:start]) or re.search("[<>]", after):
        return None
    rest = _INCLUDED.sub("", _EXCLUDED.sub("", after)).strip(" .,;:()")
    return Phrase(edges, text[:start].strip(" -–—,:(·"), rest)


def _with_digits(words: str) -> str:
    """“Two (2) wheels” and “one month” as figures."""
    words = re.sub(r"\b([a-z]+) \(([0-9]+)\)", lambda found: found[2] if found[1] in _WORTH else found[0], words)
    if _NUMBER.search(words):
        return words
    spelled = re.sub(r"[a-z]+", lambda word: _WORTH.get(word[0], word[0]), _NONE.sub("0", words))
    tails = (_AND_MORE.sub("", spelled[number.end() :]).strip() for number in _NUMBER.finditer(spelled))
    return spelled if any(leading_unit(tail)[0] for tail in tails) else words


def _opener(before: str) -> tuple[str, int]:
    found = _OPENER.search(before)
    return (list(_OPENERS)[(found.lastindex or 1) - 1], found.start()) if found else ("", len(before))


def _edge(number: re.Match[str], sign: str, unit: Unit | None) -> Edge:
    return Edge(sign, re.sub("[ ']", "", number[1]), _NOUGHTS.get(number[2], 6) if number[2] else 0, unit)


def _open_band(edge: Edge, after: str) -> tuple[tuple[Edge, ...], str]:
    for ending, sign in ((_AND_MORE, ">="), (_AND_LESS, "<=")):
        if ending.search(after):
            unit, after = leading_unit(ending.sub("", after).strip())
            edge = replace(edge, sign=edge.sign or sign, unit=edge.unit or unit)
    if _EXCLUDED.search(after):
        edge = replace(edge, sign=edge.sign.rstrip("="))
    return (edge,), after


def _closed_band(first: re.Match[str], sign: str, between: str, last: Edge, after: str) -> tuple[Edge, ...]:
    if named := _SIGNED_NAME.fullmatch(between):  # 1000 < cc <= 1500
        return _edge(first, named[1].replace("<", ">"), None), replace(last, sign=named[2])
    unit, between = leading_unit(between)
    if _EXCLUDED.search(between):
        sign = ">"
    between = _INCLUDED.sub("", _EXCLUDED.sub("", _AND_MORE.sub("", between)))
    closing, start = _opener(between)
    if "<" in sign or ">" in closing or not between.strip() or not _LINK.fullmatch(between[:start]):
        return ()
    lists_two = between.strip() in ("and", "y", "e", "et", "/", ",")
    if lists_two and not re.search(r"(?:between|entre) ?$", first.string[: first.start()]):
        return ()
    low = _edge(first, sign or ">=", unit)
    if last.noughts and not low.noughts and len(low.number) <= len(last.number):  # from 1 to 2 million
        low = replace(low, noughts=last.noughts)
    return low, replace(last, sign="<" if _EXCLUDED.search(after) else closing or "<=")
