"""Reads locale/LANGUAGE/glossary.md, and says where a translation departs from it."""

import re
from dataclasses import dataclass
from pathlib import Path

LOCALE = Path(__file__).parents[2] / "locale"
ANY_ENDING = "…"
OTHER_SENSE = "Another sense:"
# Placeholders, commands, options and the API's quoted keys are the same in every language.
NOT_PROSE = re.compile(r"%\(\w+\)\w|\{\w*\}|`.*?`|--\w+|[“«]\s?[a-z_]+\s?[”»]")


def _word(word):
    return re.escape(word.removesuffix(ANY_ENDING)) + (r"\w*" if word.endswith(ANY_ENDING) else "(?:e?s)?")


def _any_of(cell):
    phrases = [r"\s".join(map(_word, phrase.split())) for phrase in cell.split(",")]
    return re.compile(rf"\b(?:{'|'.join(phrases)})\b" if cell else "(?!)", re.IGNORECASE)


@dataclass
class Term:
    english: str
    write: str
    never: str

    def __post_init__(self):
        self.name = self.english.partition(",")[0]
        self.in_english, self.right, self.wrong = map(_any_of, (self.english, self.write, self.never))


def read_glossary(language):
    """The longest terms come first, so that “claims history” is not also taken for “claim”."""
    lines = (LOCALE / language / "glossary.md").read_text(encoding="utf-8").splitlines()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]
    terms = [Term(*row) for row in rows if len(row) == 3 and row[0] not in ("English", "---")]
    return sorted(terms, key=lambda term: -len(term.name))


def departures(glossary, english, translated, comments=()):
    english, translated = NOT_PROSE.sub("#", english), NOT_PROSE.sub("#", translated)
    excused = {each.removeprefix(OTHER_SENSE).strip() for each in comments if each.startswith(OTHER_SENSE)}
    for term in glossary:
        english, uses = term.in_english.subn("#", english)
        lacks_the_term = uses and term.write and not term.right.search(translated)
        if lacks_the_term and term.name in excused:
            excused.remove(term.name)
        elif lacks_the_term:
            yield f"“{term.name}” is “{term.write}”"
        if barred := term.wrong.search(translated):
            yield f"never write “{barred[0]}”"
    yield from (f"“{name}” needs no excuse" for name in sorted(excused))
