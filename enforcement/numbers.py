"""Reads the numbers that somebody asks about, and says which of them may be mistyped."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from policies.identity.numbers import Formats, Number
from quotes.insured import DETAILS, Insured
from spreadsheets.problems import shorten

# A character that was not made out or was lost, or a long number that a spreadsheet has rounded.
_INCOMPLETE = re.compile(r"[?¿*%…\ufffd]|^[0-9][.,][0-9]+E\+[0-9]+$", re.IGNORECASE)
# A list of numbers, or a sentence.
_NOT_ONE_NUMBER = re.compile(r"[,;&=]|^\D+ \D+$")


class Reading(NamedTuple):
    """`doubts` are by kind of number. A doubtful number is still looked for, as a policy may bear it."""

    numbers: list[Number]
    doubts: dict[str, str]


def read_numbers(formats: Formats, texts: Mapping[str, str]) -> Reading:
    """Words that mean “no plate yet” give no number, and are a doubt only where there is no other."""
    whole = Insured(**{kind: text for kind, text in texts.items() if not _INCOMPLETE.search(text)})
    numbers = formats.of_object(whole)
    doubts = formats.doubts(whole)
    read_kinds = {number.kind for number in numbers}
    for kind, text in texts.items():
        is_odd = kind in read_kinds and (len(text) > DETAILS[kind][1] or _NOT_ONE_NUMBER.search(text))
        if is_odd or _INCOMPLETE.search(text):
            doubts[kind] = _("“%(number)s” is not one whole number.") % {"number": shorten(text)}
    return Reading(numbers, doubts)
