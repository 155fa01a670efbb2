"""Which rows of a table the summary still lacks, although acts commit their keys out of order, or never."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Q

_GAPS_A_QUERY = 200


class Gap(NamedTuple):
    """Keys that were drawn and had no row when a later one was folded.

    Every act gets its transaction's id before it draws a key. Whoever drew these therefore has an id below
    `drawn_before`, and once all such transactions have ended, a key with no row will never have one.
    """

    after: int
    last: int
    drawn_before: int | None = None

    def without(self, keys: Sequence[int]) -> Iterator["Gap"]:
        """`keys` are in order."""
        after = self.after
        for key in keys[bisect_right(keys, self.after) : bisect_right(keys, self.last)]:
            if key > after + 1:
                yield Gap(after, key - 1, self.drawn_before)
            after = key
        if after < self.last:
            yield self._replace(after=after)

    def is_settled(self, oldest_running: int) -> bool:
        return self.drawn_before is not None and self.drawn_before <= oldest_running

    def dated(self, new_id: int) -> "Gap":
        """A later id than a new one came with a backup, from another server."""
        return self._replace(drawn_before=new_id if self.drawn_before is None else min(self.drawn_before, new_id))


def _transaction_id(expression: str) -> int:
    """SQLite has one writer, so none that drew an earlier key is still running."""
    if connection.vendor != "postgresql":
        return 0
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {expression}::text")
        return int(cursor.fetchone()[0])


@dataclass
class Progress:
    """The summary holds the rows up to `last`, but for those in `gaps`, which are in order."""

    model: Any
    last: int
    gaps: list[Gap]

    def take(self, end: int, most: int) -> list[int]:
        """The lowest keys that the summary lacks, up to `end`. From now on they count as folded.

        Acts on one policy take turns. Higher keys are read first, so no row is taken before one of its policy's
        earlier rows.
        """
        oldest_running = _transaction_id("pg_snapshot_xmin(pg_current_snapshot())") if self.gaps else 0
        new = self._keys(Q(pk__gt=self.last, pk__lte=end), most)
        late = self._in_gaps(most)
        taken = [*late, *new][:most]
        if len(late) < most:
            self.gaps = [gap for gap in self.gaps if not gap.is_settled(oldest_running)]
        if taken and taken[-1] > self.last:
            self.gaps.append(Gap(self.last, taken[-1]))
            self.last = taken[-1]
        self.gaps = [rest for gap in self.gaps for rest in gap.without(taken)]
        # A snapshot's own upper bound may lie below a running act's id, and so may that of an act around this call.
        if taken and self.gaps and not connection.in_atomic_block:
            new_id = _transaction_id("pg_current_xact_id()")
            self.gaps = [gap.dated(new_id) for gap in self.gaps]
        return taken

    def _keys(self, condition: Q, most: int) -> list[int]:
        return list(self.model.objects.filter(condition).order_by("pk").values_list("pk", flat=True)[:most])

    def _in_gaps(self, most: int) -> list[int]:
        found: list[int] = []
        for start in reversed(range(0, len(self.gaps), _GAPS_A_QUERY)):
            ranges = [Q(pk__gt=gap.after, pk__lte=gap.last) for gap in self.gaps[start : start + _GAPS_A_QUERY]]
            found = self._keys(Q(*ranges, _connector=Q.OR), most) + found
        return found
