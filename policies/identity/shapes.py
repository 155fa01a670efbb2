"""Tells a list, or a number with a remark, from one number. It goes by the text alone, and so reveals nothing."""

import re

from accounts.models import NumberKind
from quotes.insured import DETAILS, normalised

_LIST_OR_SENTENCE = re.compile(r"[,;&=]|^\D+ \D+$")
_SEPARATOR = re.compile(r"[,;&/\\|+()\[\]\n]|\s(?:[-–—yeou]|ou|et|and|or)\s", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d_]")
_DIGITS = re.compile(r"\d+")
# Real plates have groups of up to three letters, some of them in brackets.
_WORD = re.compile(r"\b[^\W\d_]{4,}\b")
_WORD_IN_BRACKETS = re.compile(rf"[(\[][^)\]]*{_WORD.pattern}")
_ROUNDED = re.compile(r"\s*[0-9][.,][0-9]+E\+[0-9]+\s*", re.IGNORECASE)
_LOST_CHARACTER = re.compile(r"[?¿*%…\ufffd]")
_SHORTEST_WHOLE = 5
_LONGEST_PLATE = 11


def has_digit(text: str) -> bool:
    return _DIGITS.search(text) is not None


def is_rounded(text: str) -> bool:
    """A spreadsheet writes a long number as 1,23457E+16, which many different numbers share."""
    return _ROUNDED.fullmatch(text) is not None


def is_incomplete(text: str) -> bool:
    return is_rounded(text) or _LOST_CHARACTER.search(text) is not None


def could_stand_alone(part: str) -> bool:
    """Whether it could be a whole number, and not only one of a plate's groups."""
    if not has_digit(part):
        return False
    return len(normalised(part)) >= _SHORTEST_WHOLE or ("-" in part and _LETTER.search(part) is not None)


def _are_several(parts: list[str]) -> bool:
    return len(parts) > 1 and sum(map(could_stand_alone, parts)) > 1


def _is_more_than_a_plate(text: str) -> bool:
    if _are_several(text.split()):
        return True
    if len(_DIGITS.findall(text)) > 1 and len(normalised(text)) > _LONGEST_PLATE:
        return True
    rest, words = _WORD.subn("", text)
    return words > 0 and has_digit(rest) and len(_LETTER.findall(rest)) > 1


def is_list_or_remarked(text: str) -> bool:
    """The surest signs, which no country's way of writing one number has."""
    if text.isalnum():
        return False
    return _WORD_IN_BRACKETS.search(text) is not None or _are_several(_SEPARATOR.split(text))


def is_more_than_a_number(kind: str, text: str) -> bool:
    if len(text) > DETAILS[kind][1]:
        return True
    if text.isalnum():
        return False
    if _LIST_OR_SENTENCE.search(text) or is_list_or_remarked(text):
        return True
    return kind == NumberKind.PLATE and _is_more_than_a_plate(text)
