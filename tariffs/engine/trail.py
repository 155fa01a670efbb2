"""What a run of a category's steps leaves behind on one side: the steps taken and the cells read."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from .formula import Lookup
from .spec import Cell


class Taken(NamedTuple):
    step: int
    item: str | None
    figure: Any
    basis: Decimal | None
    result: Decimal | None


class Read(NamedTuple):
    lookup: Lookup
    cell: Cell
    values: tuple[Any, ...]
    item: str | None


# The same fields as plain tuples, which are several times quicker to make.
TakenRow = tuple[int, str | None, Any, Decimal | None, Decimal | None]
ReadRow = tuple[Lookup, Cell, tuple[Any, ...], str | None]


@dataclass(slots=True)
class Trail:
    """The minimum's trail also holds whatever is the same for the maximum."""

    premium: Decimal
    taken_rows: list[TakenRow]
    read_rows: list[ReadRow]

    @property
    def taken(self) -> list[Taken]:
        return [Taken(*row) for row in self.taken_rows]

    @property
    def reads(self) -> list[Read]:
        return [Read(*row) for row in self.read_rows]


def look_up(reads: list[ReadRow], lookup: Lookup, item: str | None, values: tuple[Any, ...]) -> Decimal:
    index = lookup.index
    if index.slots:
        found = index.slots.get(bisect_left(index.edges, values[0]) + bisect_right(index.edges, values[0]))
    else:
        found = index.points.get(values) if index.points else None
    cell, figure = found or index.find(values, lookup.fields)
    reads.append((lookup, cell, values, item))
    return figure
