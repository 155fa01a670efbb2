"""Finds the covers of the objects that some numbers name, with the same few queries for one object or hundreds."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, time
from typing import NamedTuple

from django.db.models import QuerySet

from accounts.models import NumberKind
from policies.identity.directory import name_one_thing
from policies.identity.numbers import Number
from policies.models import Cover, Identifier, Likeness
from quotes.insured import IDENTIFIERS

from .labels import LookUpFormats


class CoverRow(NamedTuple):
    """As much of a `Cover` as says whom it covers and when."""

    pk: int
    policy_id: int
    insurer_id: int
    decree_id: int
    insured_object_id: int
    starts: date
    until: date
    hour: time | None
    ended: str
    route: str
    numbers: Sequence[Number]

    @property
    def has_days(self) -> bool:
        return self.starts <= self.until

    def holds_at(self, day: date, hour: time | None) -> bool:
        """By the contract. With no hour, at some time of that day."""
        too_early = day == self.starts and hour is not None and self.hour is not None and hour < self.hour
        return self.starts <= day <= self.until and not too_early

    def bears(self, number: Number) -> bool:
        return any(own.key == number.key and own.kind == number.kind for own in self.numbers)


_COLUMNS = CoverRow._fields[:-1]


class Match(NamedTuple):
    """`rows` are the object's covers, of any day. `rivals` bear its plate, with another chassis number."""

    rows: list[CoverRow]
    rivals: list[CoverRow]


class CoverFinder:
    """One jurisdiction's covers for the numbers that it is made with."""

    def __init__(self, formats: LookUpFormats, day: date, numbers: Iterable[Number]) -> None:
        self._formats = formats
        self._day = day
        self._records: dict[tuple[str, str], set[int]] = defaultdict(set)
        self._rows: dict[int, list[CoverRow]] = defaultdict(list)
        keys = {key for number in numbers for key in formats.stored_keys(number)}
        named = Identifier.objects.filter(key__in=keys, jurisdiction=formats.jurisdiction_id, kind__in=IDENTIFIERS)
        for kind, key, record in named.exclude(identity=None).values_list("kind", "key", "identity"):
            self._records[kind, key].add(record)
        records = {record for each in self._records.values() for record in each}
        for row in self._read(Cover.objects.filter(insured_object__in=records)):
            self._rows[row.insured_object_id].append(row)
        apart = Likeness.objects.filter(other__in=records, apart=True)
        self._apart = {frozenset(pair) for pair in apart.values_list("one", "other")}

    def _read(self, covers: QuerySet[Cover]) -> Iterable[CoverRow]:
        for values in covers.values_list(*_COLUMNS, *IDENTIFIERS):
            texts = zip(IDENTIFIERS, values[len(_COLUMNS) :], strict=True)
            numbers = [number for kind, text in texts for number in self._formats.read(kind, text)]
            yield CoverRow._make([*values[: len(_COLUMNS)], numbers])

    def knows(self, kind: str, key: str) -> bool:
        """Whether a policy has borne one of the keys that it was made with, as that kind of number."""
        return (kind, key) in self._records

    def match(self, numbers: Sequence[Number]) -> Match:
        """The covers that bear one of the numbers, and the other covers of whichever object had it on the day."""
        names = [(number.kind, key) for number in numbers for key in self._formats.stored_keys(number)]
        records = {record for name in names for record in self._records.get(name, ())}
        bearing: list[CoverRow] = []
        rivals: list[CoverRow] = []
        for record in sorted(records):
            rows = self._rows[record]
            known_by = [number for row in rows if row.has_days for number in row.numbers]
            for row in rows:
                if any(map(row.bears, numbers)):
                    is_the_object = name_one_thing(numbers, [*row.numbers, *known_by])
                    (bearing if is_the_object else rivals).append(row)
        bearing = self._without_look_alikes(bearing, numbers)
        owners = {self._owner_of(number, bearing) for number in numbers}
        others = [row for record in sorted(records & owners) for row in self._rows[record] if row not in bearing]
        return Match([*bearing, *others], rivals)

    def _without_look_alikes(self, rows: list[CoverRow], numbers: Sequence[Number]) -> list[CoverRow]:
        """Where the authority has found that two numbers which read alike are two objects, the spelling decides."""
        exact = {row.insured_object_id for row in rows if any(number in row.numbers for number in numbers)}

        def is_another(record: int) -> bool:
            return record not in exact and any(frozenset((record, other)) in self._apart for other in exact)

        return [row for row in rows if not is_another(row.insured_object_id)]

    def _owner_of(self, number: Number, rows: list[CoverRow]) -> int | None:
        """The last to take the number by the day, or else the first after it. One that was corrected had no days."""
        bearers = [row for row in rows if row.has_days and row.bears(number)]
        nearest = min(bearers, key=lambda row: (row.starts > self._day, abs(row.starts - self._day)), default=None)
        return nearest.insured_object_id if nearest else None

    def trips_under(self, numbers: Sequence[Number]) -> list[CoverRow]:
        """The day's trips under a transport plate, which moves from vehicle to vehicle and so names no record."""
        if [number.kind for number in numbers] != [NumberKind.PLATE]:
            return []
        # Naming the jurisdiction here would lead the database to a far longer index than that of the plates.
        trips = Cover.objects.filter(plate="", starts=self._day, until=self._day).exclude(route="")
        found = []
        for jurisdiction_id, details, *values in trips.values_list("jurisdiction", "details", *_COLUMNS):
            row = CoverRow._make([*values, self._formats.read(NumberKind.PLATE.value, details.get("plate", ""))])
            if jurisdiction_id == self._formats.jurisdiction_id and row.bears(numbers[0]):
                found.append(row)
        return found
