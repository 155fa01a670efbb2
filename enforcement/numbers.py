"""Reads the numbers that somebody asks about, and says which of them may be mistyped."""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from accounts.models import NumberKind
from policies.identity.numbers import Formats, Number
from policies.identity.shapes import has_digit, is_incomplete, is_more_than_a_number
from quotes.insured import Insured
from spreadsheets.problems import shorten

from .chassis import chassis_among, has_odd_length


class Reading(NamedTuple):
    """`doubts` are by kind of number. A doubtful number is still looked for, as a policy may bear it."""

    numbers: list[Number]
    doubts: dict[str, str]
    texts: Mapping[str, str]


def read_numbers(formats: Formats, texts: Mapping[str, str]) -> Reading:
    """Words that mean “no plate yet” give no number, and are a doubt only where there is no other."""
    is_remark = not has_digit(texts.get(NumberKind.CHASSIS, ""))
    meant = {kind: text for kind, text in texts.items() if not (is_remark and kind == NumberKind.CHASSIS)}
    whole = Insured(**{kind: text for kind, text in meant.items() if not is_incomplete(text)})
    numbers = formats.of_object(whole)
    doubts = formats.doubts(whole)
    if not numbers and len(meant) < len(texts):
        message = _("“%(number)s” is not a number that identifies anything.")
        doubts["chassis"] = message % {"number": shorten(texts["chassis"])}
    if (chassis := chassis_among(numbers)) and has_odd_length(chassis):
        doubts["chassis"] = doubt_of_length(texts["chassis"])
    read_kinds = {number.kind for number in numbers}
    for kind, text in meant.items():
        if is_incomplete(text) or (kind in read_kinds and is_more_than_a_number(kind, text)):
            doubts[kind] = _("“%(number)s” is not one whole number.") % {"number": shorten(text)}
    return Reading(numbers, doubts, meant)


def doubt_of_length(chassis: str) -> str:
    message = _(
        "“%(number)s” may not be the whole chassis number, which has 17 characters on a modern vehicle. "
        "Check it, or ask by the plate alone."
    )
    return message % {"number": shorten(chassis)}
