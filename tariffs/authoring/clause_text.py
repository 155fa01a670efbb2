"""Splits a decree's text into its articles or clauses, and matches them by number with a tariff's clauses."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.text import capfirst

from spreadsheets import fold

from ..engine.spec import Clause

MOST_SECTIONS = 300
_LONGEST_TITLE = 120
_UNITS = (
    "primer[ao]?|primeir[ao]|first",
    "segund[ao]|second",
    "tercer[ao]?|terceir[ao]|third",
    "[cq]uart[ao]|fourth",
    "quint[ao]|fifth",
    "sext[ao]|sixth",
    "sep?tim[ao]|seventh",
    "o[ci]tav[ao]|eighth",
    "noven[ao]|non[ao]|ninth",
)
_TENS = ("decim[ao]|tenth", "vigesim[ao]", "trigesim[ao]")
_ORDINAL = re.compile(rf"({'|'.join(_TENS)})?({'|'.join(_UNITS)})?")
_IRREGULAR = {"undecim": 11, "duodecim": 12, "decimoctav": 18}
_KINDS = {"art": "article", "articulo": "article", "artigo": "article", "article": "article"}
_KINDS |= {"clausula": "clause", "clause": "clause"}
_HEADING = re.compile(
    r"(?P<kind>(?i:art[ií]culo|artigo|article|art\.|cl[aá]usula|clause)\s*)?"
    r"(?P<number>\d{1,3}(?!\d)(?:\.?\s?[º°ª]|\.?o\b)?|[^\W\d_]+(?: [^\W\d_]+)?)"
    # After an ordinal's sign no stop is needed, if a capital follows: “Art. 4.º The levy”, not “Artigo 4.º do Código”.
    r"\s*(?P<stop>[.:–—-]+(?![º°ª])|$|(?<=[º°ª]) (?=[A-ZÁÉÍÓÚ]))\s*(?P<rest>.*)"
)
# A part, chapter or annex ends the clause before it.
_DIVISION = re.compile(r"(?:[A-Z]\.\s|CAP[IÍ]TULO|CHAPTER|T[IÍ]TULO|ANEXO|ANNEX|DISPOSI)[^a-z]*")


@dataclass(frozen=True)
class Section:
    kind: str
    number: int
    heading: str
    title: str
    text: str


def _place_in(patterns: Sequence[str], word: str | None) -> int:
    return next((place for place, each in enumerate(patterns, 1) if word and re.fullmatch(each, word)), 0)


def _number(words: str) -> int:
    """From digits or from an ordinal in words. Zero if it is neither."""
    text = fold(words)
    if digits := re.match(r"\d+", text):
        return int(digits[0])
    if found := _ORDINAL.fullmatch(text):
        return 10 * _place_in(_TENS, found[1]) + _place_in(_UNITS, found[2])
    return _IRREGULAR.get(text[:-1], 0)


def _heading(line: str) -> Section | None:
    found = _HEADING.fullmatch(line)
    if not found or not (number := _number(found["number"])):
        return None
    # A bare figure numbers a paragraph. A bare ordinal heads a clause, if it is in capitals.
    if not (found["kind"] or (found["number"].isupper() and found["stop"])) or line[0].islower():
        return None
    kind = _KINDS[fold(found["kind"])] if found["kind"] else "clause"
    rest = found["rest"]
    heading = line[: found.end("number")]
    return Section(kind, number, heading, *((rest.rstrip("."), "") if rest.isupper() else ("", rest)))


def _lines(text: str) -> Iterator[str]:
    """Without the marks of emphasis and of headings that a scanned text may carry."""
    for line in text.splitlines():
        yield " ".join(re.sub(r"\*\*|</?[ub]>|^\s*#+", "", line).split())


def split_text(text: str) -> list[Section]:
    found: list[tuple[Section, list[str]]] = []
    body: list[str] = []
    for line in _lines(text):
        if section := _heading(line):
            found.append((section, body := [section.text]))
        elif _DIVISION.fullmatch(line):
            body = []
        else:
            body.append(line)
    return [_filled(section, lines) for section, lines in found if any(lines)]


def _filled(section: Section, lines: list[str]) -> Section:
    """A line that a page or a column broke in mid-sentence is joined to the next."""
    paragraphs: list[str] = []
    for line in filter(None, lines):
        if paragraphs and line[0].islower() and paragraphs[-1][-1] not in ".:;" and line[1:2] != ")":
            paragraphs[-1] += f" {line}"
        else:
            paragraphs.append(line)
    title = section.title
    if not title and len(paragraphs) > 1 and _is_title(paragraphs[0], on_its_own_line=not section.text):
        title = paragraphs.pop(0).rstrip(".")
    title = title.capitalize() if title.isupper() else title
    return Section(section.kind, section.number, section.heading, title, "\n".join(paragraphs))


def _is_title(line: str, on_its_own_line: bool) -> bool:
    return line.isupper() or (on_its_own_line and len(line) <= _LONGEST_TITLE and line[-1] not in ".:;,")


def _cited(source: str) -> tuple[str, int] | None:
    """What a clause's article names. None for a part of one, such as “Art. 6, n. 2”."""
    found = _heading(capfirst(source.strip()))
    return (found.kind, found.number) if found and not (found.title or found.text) else None


def matches(sections: Sequence[Section], clauses: Sequence[Clause]) -> list[str]:
    """For each section, the code of the clause with its number. Empty where there is none, or more than one fits."""
    own = Counter((section.kind, section.number) for section in sections)
    cited = Counter(_cited(clause.source) for clause in clauses)
    codes = {_cited(clause.source): clause.code for clause in clauses}
    keys = ((section.kind, section.number) for section in sections)
    return [codes[key] if own[key] == cited[key] == 1 else "" for key in keys]
