"""The lines that give a figure and are in no table, so that the officer knows what is still to be entered."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import islice
from textwrap import shorten

from . import words
from .blocks import Line
from .figures import is_currency, is_figure
from .multiples import noughts_in

MOST_LISTED = 100
_LONGEST = 300
_NUMBER = re.compile(r"[0-9](?:[0-9.,]*[0-9])?")
_SHARE = re.compile(r"[0-9] ?[%‰]")
_SHARE_IN_WORDS = words.Words(r"per ?cent|por ci?ento|por 100|pour ?cent")
_LONGEST_CURRENCY = 20


def passed_over(lines: Iterable[Line]) -> list[str]:
    """One more than are listed, if there are more."""
    texts = (shorten(line.text, _LONGEST, placeholder="…") for line in lines if _gives_figure(line))
    return list(islice(texts, MOST_LISTED + 1))


def _gives_figure(line: Line) -> bool:
    text = line.text
    if _SHARE.search(text) or _SHARE_IN_WORDS.within(text) or (noughts_in(text) and text.endswith(".")):
        return True
    # A row with its figure on the left. One or two digits there only number it.
    if len(line.pieces) > 1 and any(is_figure(each.text) and len(each.text.rstrip(".")) > 2 for each in line.pieces):
        return True
    return any(_is_amount(text, number) for number in _NUMBER.finditer(text))


def _could_be_currency(word: str) -> bool:
    return any(letter.isalpha() or unicodedata.category(letter) == "Sc" for letter in word)


def _is_amount(text: str, number: re.Match[str]) -> bool:
    before = text[max(number.start() - _LONGEST_CURRENCY, 0) : number.start()].split()[-1:]
    after = text[number.end() : number.end() + _LONGEST_CURRENCY].split()[:1]
    neighbours = [word.strip("(),;:.") for word in (*before, *after)]
    if any(_could_be_currency(word) and not words.LINKING.are(word) and is_currency(word) for word in neighbours):
        # “Decree 12 DEL …” names no currency.
        return not text.isupper()
    is_cited = any(map(words.NUMBERING.are, before)) or re.fullmatch("(19|20)[0-9]{2}", number[0])
    return len(number[0]) > 2 and not is_cited and words.PREMIUM.within(text) and "/" not in "".join(before + after)
