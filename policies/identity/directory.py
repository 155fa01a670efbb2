"""Finds the records that some numbers name."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from typing import Any

from django.db.models import Q, QuerySet

from accounts.models import NumberKind
from common.batches import once_a_batch
from common.compiled import compiled

from ..models import Identifier, Likeness
from .numbers import Number

_BATCH = 500


def name_one_thing(these: Iterable[Number], those: Iterable[Number]) -> bool:
    """They share a number. A shared plate counts for nothing where their chassis numbers differ."""
    one, other = ({(number.kind, number.key) for number in numbers} for numbers in (these, those))
    chassis = [{key for kind, key in keys if kind == NumberKind.CHASSIS} for keys in (one, other)]
    return bool(one & other) and not (all(chassis) and chassis[0].isdisjoint(chassis[1]))


def _numbers_of_records(rows: QuerySet[Identifier], keys: list[str], jurisdiction_id: int) -> QuerySet[Identifier, Any]:
    named = rows.filter(key__in=keys, jurisdiction=jurisdiction_id).values("identity")
    return rows.filter(identity__in=named).values_list("identity", *Number._fields).distinct()


_ever_known = compiled(partial(_numbers_of_records, Identifier.objects.filter(identity__isnull=False)))
_now_known = compiled(partial(_numbers_of_records, Identifier.objects.filter(identity__isnull=False, former=False)))


class Directory:
    """One jurisdiction's records. It remembers what it has read, so make one for each act or batch.

    With `former_too`, a number that was corrected or replaced still finds its record.
    """

    def __init__(self, jurisdiction_id: int, former_too: bool = False) -> None:
        self._read = _ever_known if former_too else _now_known
        self._jurisdiction_id = jurisdiction_id
        self._records: dict[str, set[int]] = {}
        self.numbers: dict[int, set[Number]] = defaultdict(set)

    def preload(self, numbers: Iterable[Number]) -> None:
        keys = sorted({number.key for number in numbers if number.key not in self._records})
        for start in range(0, len(keys), _BATCH):
            batch = keys[start : start + _BATCH]
            self._records |= {key: set() for key in batch}
            for record, *number in self._read(batch, self._jurisdiction_id):
                self.note(record, [Number(*number)])

    def note(self, record: int, numbers: Iterable[Number]) -> None:
        for number in numbers:
            self.numbers[record].add(number)
            if number.key in self._records:
                self._records[number.key].add(record)

    def sharing(self, numbers: Collection[Number]) -> set[int]:
        """Every record that has any of these numbers."""
        self.preload(numbers)
        return {record for number in numbers for record in self._records[number.key]}

    def find(self, numbers: Sequence[Number]) -> list[int]:
        """Usually one record or none. Of several, the likeliest comes first."""
        found = [record for record in self.sharing(numbers) if name_one_thing(numbers, self.numbers[record])]
        found.sort(key=lambda record: (-len(self.numbers[record].intersection(numbers)), record))
        if len(found) < 2:
            return found
        apart = Likeness.objects.filter(Q(one=found[0]) | Q(other=found[0]), apart=True).values_list("one", "other")
        others = {record for pair in apart for record in pair} - {found[0]}
        return [record for record in found if record not in others]


@once_a_batch
def directory_of(jurisdiction_id: int) -> Directory:
    return Directory(jurisdiction_id)
