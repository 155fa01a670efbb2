"""What a decree says of itself: its language, its name, its country and its currency."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date
from itertools import takewhile

from babel import Locale
from babel.numbers import get_currency_precision, get_territory_currencies, list_currencies

from ..sheets.units import plain
from . import words
from .figures import is_currency

_OPENING = 3000
_LONGEST_NAME = 200
_NOT_CURRENCIES = {"VAT", "IVA", "TVA", "TTC", "HT", "RC", "RCA", "TP", "TPL", "MTPL"}
_AUTHORITY = words.Words(
    r"minist\w+|superintend\w+|commission|comision|comissao|authority|autori\w+|instituto?|agenc\w+"
)
# Signs that only one currency has. Babel's own list gives $ to the United States.
_SIGNS = {sign: code for code, sign in Locale("en").currency_symbols.items() if sign not in ("$", "¥", code)}


def language_of(text: str) -> str:
    """Empty if too few words tell."""
    counts = Counter({code: common.count(text[:50_000]) for code, common in words.LANGUAGES.items()})
    (best, most), (_next, fewer) = counts.most_common(2)
    return best if most > fewer else ""


def name_of(lines: list[str]) -> tuple[str, str]:
    """Its title, and its reference: the first line that opens like “Decree 12/2020”, or else the first line."""
    prose = [line.strip("* ") for line in lines[:80] if "|" not in line and len(line.split()) > 1]
    for number, line in enumerate(prose):
        if reference := words.INSTRUMENT.opening(line):
            rest = takewhile(lambda each: each[0].islower(), prose[number + 1 : number + 4])
            return _shortened(" ".join([line, *rest])), _shortened(reference.rstrip("."))
    prose = [line for line in prose[:5] if not words.MASTHEAD.within(line)]
    first = next((line for line in prose if _could_be_title(line)), "")
    return _shortened(first), _shortened(first)


def _could_be_title(line: str) -> bool:
    """It may end in a year, but not in a row's figure."""
    return not re.search("[0-9]$", line) or words.DATED_INSTRUMENT.end(line)


def sets_floor(lines: list[str]) -> bool:
    """Whether its prices are minimums. “The minimum premium is 50” is one rule of a tariff, and does not say so."""
    sentences = re.split(r"(?<=[a-z0-9]{3})\. (?=[A-Z])", " ".join(lines[:40]))
    return any(words.FLOOR.within(each) and not words.FLOOR_AMOUNT.within(each) for each in sentences)


def authority_of(lines: list[str]) -> str:
    return next((line for line in lines[:40] if len(line) < 150 and _AUTHORITY.within(line)), "")


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME].rpartition(" ")[0] + "…"


def country_of(text: str, language: str) -> str:
    """The ISO code of the first country that its opening names."""
    opening = plain(text[:_OPENING])
    found = []
    for code, name in Locale(language or "en").territories.items():
        if code.isalpha() and get_territory_currencies(code) and code not in ("EU", "EZ"):
            place = re.search(rf"\b{re.escape(plain(name))}\b", opening)
            found += [(place.start(), -len(name), code)] if place else []
    return min(found)[2] if found else ""


def currency_of(text: str, beside_figures: Iterable[str], language: str, country: str) -> str:
    """By its code or sign in a table, or else by its name, or else by the country."""
    known = list_currencies()
    years = [int(year) for year in re.findall(r"\b(?:19|20)[0-9]{2}\b", text[:_OPENING])]
    day = date(max(years), 1, 1) if years else date.today()
    national = get_territory_currencies(country, day)[:1] if country else []
    codes = Counter(word for word in (*beside_figures, *_announced(text)) if word not in _NOT_CURRENCIES)
    stated = [word for word, _count in codes.most_common()]
    signs = [code for sign, code in _SIGNS.items() if sign in stated or (len(sign) == 1 and sign in text)]
    cfa = [code for code in national if code in ("XAF", "XOF")] or ["XAF"] * bool(re.search(r"\bF? ?CFAS?\b", text))
    invented = [
        word for word in stated if (re.fullmatch("[A-Z]{2,4}", word) and not words.MONEY.are(word)) or word == "UT"
    ]
    candidates = [*(word for word in stated if word in known), *cfa, *signs, *_named(text, language), *invented]
    return next(iter(candidates + national), "")


def _announced(text: str) -> list[str]:
    """Codes as in “Premium (EUR)”, “Prima UT” and “amounts are in EUR”."""
    bracketed = re.findall(r"(?i:pr[eéêi]m\w+|amounts?|importes?|montant\w*|tari\w+)[^()|\n]{0,40}\(([A-Z]{3})\)", text)
    after_in = [code for code in re.findall(r"\b(?:in|en|em) ([A-Z]{3})\b", text) if is_currency(code)]
    after_name = re.findall(r"\| (?:Premium|Prima|Pr[éê]mio|Prime),? ([A-Z]{2,3})\b", text)
    anywhere = [
        code for code in re.findall(r"(?:\(|[0-9] )([A-Z]{3})\b(?! [A-Z]{2})", text) if code in list_currencies()
    ]
    return [*bracketed, *after_in, *after_name, *anywhere]


def _named(text: str, language: str) -> list[str]:
    """Such as “Kenyan shillings”. The names are matched by the start of each word, so plurals count."""
    letters = plain(text[:200_000])
    found = []
    for code, name in Locale(language or "en").currencies.items():
        stems = plain(name).split()
        if (len(stems) > 1 or words.MONEY.are(name)) and "(" not in name and stems[0] in letters:
            found += (
                [code]
                if re.search(r"\b" + " ".join(re.escape(stem) + "e?s?" for stem in stems) + r"\b", letters)
                else []
            )
    return found


def decimals_of(currency: str, text: str) -> int | None:
    """None if no currency is named. Dinars are the usual ones with three."""
    if currency:
        return get_currency_precision(currency)
    if re.search(r"(?i)\bdinars?\b", text):
        return 3
    return 2 if "$" in text or words.MONEY.within(text[:200_000].replace(" da ", " ")) else None
