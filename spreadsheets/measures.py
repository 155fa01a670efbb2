"""The unit that a column should count in, and what a written unit means beside it."""

import re
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal, Inexact
from typing import NamedTuple

from .asides import asides_in, is_remark_word
from .currencies import is_currency_word, own_words, words_of_every_currency
from .unit_words import FILLERS, SCALES, SYMBOLS, UNITS, words_in

ONE = Decimal(1)
EXACTLY = Context(prec=200, traps=[Inexact])
SEAT_WORDS = frozenset({"seats", "plazas", "asientos", "puestos", "lugares", "assentos", "places", "sieges"})
# A question that is named by one of these words may have its number followed by another.
_COUNTED_ALIKE = (
    {"age", "edad", "idade", "years", "yrs", "anos", "ans", "annees"},
    {*SEAT_WORDS, "passengers", "pasajeros", "passageiros", "passagers", "pax", "personas", "pessoas", "personnes"},
)
_AS_WRITTEN = {"kw": "kW", "w": "W", "shortton": "short tons"}
_HORSEPOWER = frozenset({"hp", "horsepower"})
_DURATIONS = {"years", "months", "days"}


class Sense(NamedTuple):
    """What some words say of a number's unit. `factor` turns that number into the measure's own unit."""

    factor: Decimal = ONE
    has_unit: bool = False
    has_scale: bool = False
    conflicts: bool = False  # it is plainly another measure or another currency
    has_other_words: bool = False

    @property
    def says_something(self) -> bool:
        return self.has_unit or self.has_scale or self.conflicts


class Measure:
    """`names` are what the thing measured is called. Their words may follow a number: `4 seats`.

    `labels` are those that are its own wording, so that a unit within one says nothing of a column.
    """

    def __init__(self, unit: str, names: Iterable[str] = (), indexed: bool = False, labels: Iterable[str] = ()) -> None:
        self.unit = unit
        self._symbol = "".join(words_in(unit))
        self._sizes = UNITS.get(self._symbol, {})
        self.is_money = indexed or (not self._sizes and bool(re.fullmatch("[A-Z]{2,5}", unit)))
        self._labels = sorted(filter(None, map(words_in, labels)), key=len, reverse=True)
        words = {word for name in names for word in words_in(name)}
        words = words.union(*(family for family in _COUNTED_ALIKE if family & words and not unit))
        words |= {word[:cut] for word in words if word.endswith("s") and len(word) > 3 for cut in (-1, -2)}
        self._words = words - FILLERS

    def sense_of(self, written: str, heading: str = "") -> Sense:
        """Of the words beside a number, or of a unit that was stated, in a column with that heading."""
        words = words_in(written)
        if self._may_be_real_power(words, heading):
            return Sense(conflicts=True)
        spelled_out = "".join(word[0] for word in words if word not in FILLERS)
        if len(words) > 1 and self.is_money and spelled_out == self._symbol:
            return Sense(has_unit=True)
        return self._sense(words, minds_currencies=True)

    def sense_of_heading(self, heading: str) -> Sense:
        """Any word of it may be the unit. See `unclear_in` for the words that this passes over."""
        words = words_in(heading)
        own = next((label for label in self._labels if words[: len(label)] == label), ())
        return self._sense(words[len(own) :], minds_currencies=self.is_money)

    def unclear_in(self, heading: str) -> str:
        """The first aside of a heading that may be a unit, since it has a word that is no known unit or remark."""
        for aside in asides_in(heading):
            words = words_in(aside)
            is_spelled_out = self.is_money and self.sense_of(aside) == Sense(has_unit=True)
            is_understood = is_spelled_out or all(map(self._is_understood, words))
            if not words or not is_understood or self._may_be_real_power(words, heading):
                return aside
        return "HP" if "hp" in words_in(heading) and self._may_be_real_power(["hp"], heading) else ""

    def _may_be_real_power(self, words: Sequence[str], heading: str) -> bool:
        """HP is as often the engine's real power as its tax rating, unless something says that it is fiscal."""
        if "horsepower" not in self._sizes or self._symbol == "hp" or _HORSEPOWER.isdisjoint(words):
            return False
        return not any(word.startswith("fisc") or word in ("cvf", "cf", "tax") for word in (*words, *words_in(heading)))

    def _is_understood(self, word: str) -> bool:
        if word in UNITS or word in SCALES or word in FILLERS or word in self._words or word in words_in(self.unit):
            return True
        return self._is_own(word) or is_remark_word(word) or (self.is_money and is_currency_word(word))

    def alternatives(self) -> list[str]:
        """The symbols of the other units in which people give this measure, whether or not they convert."""
        measures = ["power"] if "horsepower" in self._sizes else list(self._sizes)[:1]
        symbols = [symbol for measure in measures for symbol in list(SYMBOLS[measure].values())[:5]]
        return [_AS_WRITTEN.get(each, each) for each in symbols if UNITS[each] != self._sizes]

    def _sense(self, words: Sequence[str], minds_currencies: bool) -> Sense:
        scale = ONE
        sizes: set[Decimal | None] = set()  # None for a unit that does not convert
        others = []
        for word in words:
            if self._is_own(word):
                sizes.add(ONE)
            elif self.is_money and word[0] == "k" and len(word) > 1 and self._is_own(word[1:]):
                sizes.add(ONE)
                scale *= 1000
            elif word in SCALES and word not in self._words:
                scale *= SCALES[word]
                # Beside anything but money, `k` may be kilos and `miles` a distance.
                if not self.is_money and (word == "k" or (word == "miles" and "length" in self._sizes)):
                    sizes.add(None)
            elif UNITS.get(word, {}).keys() & self._sizes.keys():
                sizes.add(self._size_of(word))
            elif word in FILLERS or (self.is_money and UNITS.get(word, {}).keys() & _DURATIONS):
                continue
            elif word in self._words:
                others.append("")
            elif word in UNITS or (is_currency_word(word) and (minds_currencies or not word.isalpha())):
                sizes.add(None)
            else:
                others.append(word)
        if self.is_money and self._is_anothers_name(words):
            sizes.add(None)
        if None in sizes or len(sizes) > 1:
            return Sense(conflicts=True)
        has_unit = bool(sizes) or (not self.unit and "" in others)
        factor = EXACTLY.multiply(scale, next(iter(sizes), None) or ONE)
        return Sense(factor, has_unit, scale != ONE, False, any(others))

    def _is_own(self, word: str) -> bool:
        return word not in FILLERS and (word == self._symbol or (self.is_money and word in own_words(self.unit)))

    def _size_of(self, word: str) -> Decimal | None:
        measure = next(measure for measure in UNITS[word] if measure in self._sizes)
        try:
            return EXACTLY.divide(UNITS[word][measure], self._sizes[measure])
        except Inexact:
            return None

    def _is_anothers_name(self, words: Sequence[str]) -> bool:
        """`francs suisses` and `Swiss francs` have our noun, and another currency's adjective."""
        beside = [
            word
            for place, noun in enumerate(words)
            if is_currency_word(noun) and len(noun) > 4
            for word in words[max(place - 1, 0) : place + 2]
        ]
        strange = [word for word in beside if not self._is_own(word) and word not in FILLERS and len(word) > 3]
        return any(word in words_of_every_currency() for word in strange)
