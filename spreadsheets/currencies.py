"""Tells the words, signs and codes of one currency from those of the others. The names come from Babel."""

import re
import unicodedata
from functools import cache

from babel.core import Locale, get_global
from babel.numbers import get_currency_name, get_currency_symbol, get_territory_currencies, list_currencies

from .cells import fold

# For a reader that does not know which currency its amounts are in.
ANY_CURRENCY = "¤"

_LANGUAGES = ("en", "es", "pt", "fr")
# How people shorten a currency's name. Each stands for a word of that name.
_SHORT_FOR = {
    short: word
    for word, shorts in {
        "franc": "f fr frs",
        "cfa": "fcfa cfa",
        "peseta": "pta pts ptas",
        "escudo": "esc ecv",
        "bolivar": "bs bsf bss",
        "balboa": "b/",
        "sol": "s/",
        "real": "r$",
        "kwanza": "kz",
        "metical": "mt",
        "dobra": "db",
        "dollar": "us dollar dolar",
        "euro": "euro",
        "pound": "£",
    }.items()
    for short in shorts.split()
} | {"franc": "franc", "franco": "franc"}
_WRITTEN_WITH_DOLLAR_SIGN = frozenset({"dollar", "peso", "escudo", "real", "cordoba"})
# They begin some currency's name, and far more often mean something else.
_ORDINARY_WORDS = frozenset(
    {"units", "unidades", "unites", "rights", "derechos", "direitos", "droits", "reales", "marks", "marcos", "som"}
    | {"nuevos", "novos", "nouveaux", "anciens", "antiguos", "or", "oro", "ouro", "gold", "plata", "prata", "argent"}
    | {"silver", "real", "code", "codigo", "codigos", "moneda", "moedas", "devises", "currency", "bonos", "cupones"}
)


def is_currency_word(word: str) -> bool:
    """Whether a folded word or sign names some currency, or thousands of it: `euros`, `eur`, `€` and `keur` do."""
    return _names_one(word) or (word[0] == "k" and len(word) > 1 and _names_one(word[1:]))


def _names_one(word: str) -> bool:
    return unicodedata.category(word[0]) == "Sc" or word in _SHORT_FOR or word in _codes_and_nouns()


@cache
def own_words(code: str) -> frozenset[str]:
    """Every word, sign and abbreviation by which this currency goes."""
    if code == ANY_CURRENCY:
        return frozenset({*_codes_and_nouns(), *_SHORT_FOR, *"€$£¥₹₦"})
    words = {fold(code), *_words_of(code)}
    words |= {short for short, word in _SHORT_FOR.items() if word in words}
    words |= {get_currency_symbol(code, language).casefold() for language in _LANGUAGES}
    if any(_WRITTEN_WITH_DOLLAR_SIGN & _words_of(each) for each in _used_beside(code)):
        words.add("$")
    return frozenset(words)


@cache
def words_of_every_currency() -> frozenset[str]:
    """With their adjectives, which tell Swiss francs from others."""
    return frozenset(word for code in list_currencies() for word in _words_of(code))


def _words_of(code: str) -> set[str]:
    names = [get_currency_name(code, count, language) for count in (1, 2) for language in _LANGUAGES]
    return {fold(word) for name in names for word in re.findall(r"\w+", name)}


def _used_beside(code: str) -> set[str]:
    """It and the other legal tender of the places that use it."""
    tenders = [get_territory_currencies(territory) for territory in get_global("all_currencies").get(code, ())]
    return {code, *(each for tender in tenders if code in tender for each in tender)}


@cache
def _codes_and_nouns() -> frozenset[str]:
    nouns = set()
    codes = list_currencies()
    for locale in map(Locale, _LANGUAGES):
        for code in codes:
            words = re.findall(r"\w+", get_currency_name(code, 2, locale).partition("(")[0]) or [code]
            nouns.add(fold(words[-1] if locale.language == "en" else words[0]))
    # A singular, such as `peso` or `marco`, is too often another word.
    plurals = {noun for noun in nouns if noun.endswith("s") and len(noun) > 4}
    return frozenset(map(str.lower, codes)) | (plurals - _ORDINARY_WORDS) | {"yen", "yuan", "rand"}
