"""What else a row may mean, where no policy bears its numbers as they are written."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from accounts.models import NumberKind
from policies.identity.numbers import Number
from policies.identity.shapes import could_stand_alone, has_digit
from policies.models import Identifier

from ..chassis import chassis_among, one_is_a_piece
from ..finding import CoverFinder, Match
from ..labels import LookUpFormats
from ..numbers import Reading
from .outcomes import Outcome

_PLATE = NumberKind.PLATE.value
_CHASSIS = NumberKind.CHASSIS.value
_OTHER_KIND = {_PLATE: _CHASSIS, _CHASSIS: _PLATE}
_PADDING = re.compile(r"(?<![0-9])0+(?=[0-9])")
_GROUP = re.compile(r"\w+")
# Digits keep the letters of their province and series, since “M-1234” is another vehicle than “M-1234-AB”.
_UNIT = re.compile(r"(?:[^\W\d]{1,3}-)?[^\W\d]*\d\w*(?:[- ][^\W\d]{1,3}\b)?|\w+")
_MOST_GROUPS = 16
_MOST_GROUPS_IN_A_NUMBER = 5


class Lead(NamedTuple):
    """A number that the row may mean, and what the row is counted as if that number has cover."""

    number: Number
    outcome: Outcome


class Leads:
    def __init__(self, formats: LookUpFormats) -> None:
        self._formats = formats

    def certain_match(self, reading: Reading, finder: CoverFinder) -> Match:
        """The row's own, unless both its numbers agree on one vehicle when they are read in another way."""
        match = finder.match(reading.numbers)
        if match.rows:
            return match
        meant = self._with_whole_chassis(reading, match) if match.rivals else self._swapped(reading, finder)
        if len(meant) > 1:
            other = finder.match(meant)
            if all(any(row.bears(number) for row in other.rows) for number in meant):
                return other
        return match

    def _with_whole_chassis(self, reading: Reading, match: Match) -> list[Number]:
        given = chassis_among(reading.numbers)
        borne = (chassis_among(row.numbers) for row in match.rivals)
        fitting = {each.key: each for each in borne if each and given and one_is_a_piece(each, given)}
        if len(fitting) != 1:
            return []
        return [*(number for number in reading.numbers if number != given), *fitting.values()]

    def _swapped(self, reading: Reading, finder: CoverFinder) -> list[Number]:
        numbers = [number for number in reading.numbers if number.kind in _OTHER_KIND]
        if not any(finder.knows(_OTHER_KIND[number.kind], number.key) for number in numbers):
            return []
        return [each for number in numbers for each in self._formats.read(_OTHER_KIND[number.kind], number.written)]

    def of(self, reading: Reading, match: Match, finder: CoverFinder) -> Iterator[Lead]:
        for number in self._swapped(reading, finder):
            yield Lead(number, Outcome.WRONG_COLUMN)
        borne = {number.kind for number in reading.numbers if any(row.bears(number) for row in match.rows)}
        for kind, text in reading.texts.items():
            if kind in borne:
                continue
            for part in _parts_of(text, is_doubtful=kind in reading.doubts):
                for read_as in {kind, _OTHER_KIND.get(kind, kind)}:
                    yield from (Lead(each, Outcome.AMONG_OTHER_TEXT) for each in self._formats.read(read_as, part))
        for number in reading.numbers:
            if number.kind == _PLATE and _PLATE not in borne:
                for plate in self._with_other_zeros(number):
                    yield from (Lead(each, Outcome.OTHER_ZEROS) for each in self._formats.read(_PLATE, plate))

    def _with_other_zeros(self, plate: Number) -> set[str]:
        bare = _PADDING.sub("", plate.written)
        return {bare, *self._padded_plates.get(bare, ())} - {plate.written}

    @cached_property
    def _padded_plates(self) -> dict[str, list[str]]:
        """Those that policies bear with leading zeros, by their spelling without them."""
        plates = Identifier.objects.filter(jurisdiction=self._formats.jurisdiction_id, kind=_PLATE)
        padded = defaultdict(list)
        for written in plates.filter(written__contains="0").values_list("written", flat=True).iterator():
            if _PADDING.search(written):
                padded[_PADDING.sub("", written)].append(written)
        return padded


def _parts_of(text: str, is_doubtful: bool) -> Iterator[str]:
    """Each run of its groups that could be a number. A text that looks like one number is cut with more care."""
    if text.isalnum():
        return
    groups = list((_GROUP if is_doubtful else _UNIT).finditer(text))[:_MOST_GROUPS]
    is_a_number = has_digit if is_doubtful else could_stand_alone
    for place, first in enumerate(groups):
        for last in groups[place : place + _MOST_GROUPS_IN_A_NUMBER]:
            part = text[first.start() : last.end()]
            if part != text and is_a_number(part):
                yield part
