"""Knows, from one query for a whole batch, the day from which each of its objects has no cover."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from common.compiled import compiled
from quotes.insured import IDENTIFIERS

from ..models import Cover
from .numbers import Number

# A record's key, or a number's kind and its letters as typed.
Name = int | tuple[str, str]


def names_of(numbers: Iterable[Number], records: Iterable[int]) -> list[Name]:
    return [*records, *((number.kind, number.written) for number in numbers)]


def names_on(cover: Cover) -> list[Name]:
    return [cover.insured_object_id or 0, *((kind, getattr(cover, kind)) for kind in IDENTIFIERS)]


def bearing(names: Collection[Name]) -> Q:
    """The covers that have any of them."""
    by_column = defaultdict(list)
    for name in names:
        column, value = ("insured_object", name) if isinstance(name, int) else name
        by_column[f"{column}__in"].append(value)
    return Q(**by_column, _connector=Q.OR) if by_column else Q(pk=None)


@compiled
def _last_days(records: list[int], *by_kind: list[str]) -> QuerySet[Cover, Any]:
    numbers = [(kind, written) for kind, listed in zip(IDENTIFIERS, by_kind, strict=True) for written in listed]
    covers = Cover.objects.filter(bearing([*records, *numbers])).order_by()
    return covers.values_list("until", "insured_object", *IDENTIFIERS)


class Vacancies:
    """It vouches only for what it has looked at, under that object's locks."""

    def __init__(self) -> None:
        self._last_day: dict[Name, date] = {}

    def look_at(self, numbers: Collection[Number], records: Collection[int]) -> None:
        if not numbers:
            return
        names = names_of(numbers, records)
        self._last_day = dict.fromkeys(names, date.min) | self._last_day
        # No cover has these stand-ins, which keep the query to one shape.
        by_kind = ([number.written for number in numbers if number.kind == kind] or ["-"] for kind in IDENTIFIERS)
        for until, record, *written in _last_days(list(records) or [0], *by_kind):
            self._extend([record, *zip(IDENTIFIERS, written, strict=True)], until)

    def note_new_record(self, record: int) -> None:
        self._last_day[record] = date.min

    def note_cover(self, cover: Cover) -> None:
        self._extend(names_on(cover), cover.until)

    def _extend(self, names: Iterable[Name], until: date) -> None:
        for name in names:
            if name in self._last_day:
                self._last_day[name] = max(self._last_day[name], until)

    def are_free(self, numbers: Iterable[Number], records: Iterable[int], starts: date) -> bool:
        return all(self._last_day.get(name, date.max) < starts for name in names_of(numbers, records))
