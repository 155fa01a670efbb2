"""Finds the fields that a heading can name: as it stands, without its unit, or by its words in any order."""

from collections.abc import Iterable

from spreadsheets.unit_words import is_unit_word, split_heading, words_in

from .names import EVERYDAY, LOOSE, Names, without_asides

# What is added to a name's rank, by how much of the heading had to be set aside.
WITHOUT_UNIT = LOOSE + 1
BY_WORDS = 2 * EVERYDAY
IN_ANOTHER_UNIT = 100

_LITTLE_WORDS = frozenset(
    [
        "a",
        "da",
        "das",
        "de",
        "del",
        "des",
        "do",
        "dos",
        "du",
        "el",
        "em",
        "en",
        "for",
        "in",
        "la",
        "las",
        "le",
        "les",
        "los",
        "o",
        "of",
        "the",
    ]
)
_LITTLE_WORDS |= {"vehicle", "vehiculo", "veiculo", "viatura", "vehicule"}
_NUMBER_OF = "#"
_KIND_OF = "?"
_MEANINGS = dict.fromkeys(
    ["n", "no", "nr", "nro", "num", "numero", "number", "nb", "nbre", "nombre", "cantidad", "quantidade"], _NUMBER_OF
)
_MEANINGS |= dict.fromkeys(["tipo", "type", "kind", "clase", "classe"], _KIND_OF)
# What a heading may add to a field's name, by the field's kind: `Nº de plazas`, `Tipo de combustible`.
_MAY_ADD = {"whole": _NUMBER_OF, "text": _NUMBER_OF, "identity": _NUMBER_OF, "choice": _KIND_OF}


class Headings(Names):
    def __init__(self) -> None:
        super().__init__()
        self.kinds: dict[str, str] = {}
        self._by_words: dict[frozenset[str], dict[str, int]] = {}

    def add_names(self, code: str, rank: int, names: Iterable[str]) -> None:
        names = list(names)
        super().add_names(code, rank, names)
        addition = _MAY_ADD.get(self.kinds.get(code, ""))
        for words in map(_words, names):
            for key in {words | {addition}, words - {addition}} if addition else {words}:
                if key - {_NUMBER_OF, _KIND_OF}:
                    ranks = self._by_words.setdefault(key, {})
                    ranks[code] = min(rank, ranks.get(code, rank))

    def loosely(self, heading: str, currency: str) -> dict[str, int]:
        """For a heading that is no field's name as it stands."""
        name, unit = split_heading(heading)
        if unit and (found := self.ranks(name)):
            return {code: WITHOUT_UNIT + rank for code, rank in found.items()}
        name = without_asides(name)
        unitless = " ".join(word for word in words_in(name) if not is_unit_word(word) and word != currency.lower())
        found = self._by_words.get(_words(name)) or self._by_words.get(_words(unitless), {})
        return {code: BY_WORDS + rank for code, rank in found.items()}


def _words(name: str) -> frozenset[str]:
    words = (_MEANINGS.get(word, word) for word in words_in(name) if word not in _LITTLE_WORDS)
    return frozenset(word.removesuffix("s").removesuffix("e") if len(word) > 3 else word for word in words)
