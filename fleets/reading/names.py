"""Finds what a heading or a value names, whatever its language, case, accents and punctuation."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from spreadsheets import fold
from tariffs.engine.spec import Category, Choice

from .everyday import CHOICES, listed, terms_for

CODE, LABEL, SYNONYM, LOOSE = range(4)
# It leaves room for a name of the tariff's own that has a unit after it.
EVERYDAY = 8

_WHOLE = re.compile(r"0{0,9}([0-9]{1,60})(?:[.,]0{1,2})?")
_BETWEEN_DIGITS = re.compile(r"(?<=[0-9])[\W_]+(?=[0-9])|^[-−<>](?= ?[0-9])")
_ASIDE = re.compile(r"\s*[(\[][^()\[\]]*[)\]]")
_WORD = re.compile(r"[^\W_]+")
_SEPARATORS = re.compile(r"[,;|+/&\n]")
_CONJUNCTIONS = frozenset({"and", "y", "e", "et"})
_MOST_WORDS = 12
_CATEGORY_WORD = re.compile(r"^(?:categor(?:ia|ie|y)?|cat)")
_ROMAN = re.compile(r"(x{0,3})(ix|iv|v?i{0,3})([a-h]?)")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


@lru_cache(8192)
def name_key(text: str) -> str:
    """Folded, but with its numbers kept apart: `1.0` is `1` and never `10`."""
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    return "-".join(map(fold, _BETWEEN_DIGITS.split(text)))


def without_asides(text: str) -> str:
    return _ASIDE.sub("", text)


def synonyms_in(texts: Mapping[str, str]) -> list[str]:
    return [word for words in texts.values() for word in re.split("[,;]", words)]


class Names:
    """A code comes before a label, a label before a synonym, and a synonym before an everyday word."""

    def __init__(self) -> None:
        self._ranks: dict[str, dict[str, int]] = {}
        self._codes: set[str] = set()

    @classmethod
    def of(cls, options: Iterable[Choice | Category]) -> "Names":
        names = cls()
        for option in options:
            synonyms = synonyms_in(option.synonyms) if isinstance(option, Choice) else []
            names.add(option.code, option.label.values(), synonyms)
            names.add_names(option.code, LOOSE, [f"{option.code} {label}" for label in option.label.values()])
            # Categories are named in the plural, and a row describes one.
            plurals = [label for label in option.label.values() if label.endswith("s")]
            names.add_names(option.code, LOOSE, [label.removesuffix(end) for label in plurals for end in ("s", "es")])
            for term in terms_for(CHOICES, option.label.values()):
                names.add_names(option.code, EVERYDAY, listed(f"{term.names}, {term.words}"))
        return names

    def add(self, code: str, labels: Iterable[str], synonyms: Iterable[str]) -> None:
        self._codes.add(code)
        labels = list(labels)
        for rank, names in enumerate(([code], labels, synonyms, map(without_asides, labels))):
            self.add_names(code, rank, names)

    def add_names(self, code: str, rank: int, names: Iterable[str]) -> None:
        for key in filter(None, map(name_key, names)):
            ranks = self._ranks.setdefault(key, {})
            ranks[code] = min(rank, ranks.get(code, rank))

    def ranks(self, text: str) -> dict[str, int]:
        return self._ranks.get(name_key(text), {})

    def one(self, text: str) -> str | None:
        """None too for a name that two options share."""
        if text in self._codes:
            return text
        ranks = self.ranks(text)
        best = [code for code, rank in ranks.items() if rank == min(ranks.values())]
        return best[0] if len(best) == 1 else None

    def category(self, text: str) -> str | None:
        """Decrees number their categories in Roman numerals: `Cat. IV a` is `4a`."""
        if (code := self.one(text)) or self.ranks(text):
            return code
        key = _CATEGORY_WORD.sub("", name_key(text))
        if (roman := _ROMAN.fullmatch(key)) and (roman[1] or roman[2]):
            key = f"{10 * len(roman[1]) + _ROMAN_UNITS.index(roman[2])}{roman[3]}"
        return self.one(key)

    def several(self, text: str) -> list[str] | None:
        """The longest name is taken first, because a label can itself hold an "and" or a comma."""
        words = _WORD.findall(text)
        codes = []
        while words:
            for length in range(min(len(words), _MOST_WORDS), 0, -1):
                if code := self.one(" ".join(words[:length])):
                    codes.append(code)
                    break
            else:
                if fold(words[0]) not in _CONJUNCTIONS:
                    return None
            del words[:length]
        return codes or None


def list_items(text: str) -> list[str]:
    return [item for part in _SEPARATORS.split(text) if (item := part.strip())]
