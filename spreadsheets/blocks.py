"""Rows, and blocks of them held by column. A pass over a long sheet unpacks only the columns that it reads."""

import pickle
import zlib
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from .cells import Cell

# The rows' numbers, their written widths, and then each column.
Packed = list[bytes]


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet shows it, from 1
    cells: list[Cell]
    problem: str | None = None
    written_width: int = field(default=0, compare=False, repr=False)  # with trailing blanks, in a text file


class Block:
    """`load` gives a column, and is called once at most for each. `problems` are by row number."""

    def __init__(
        self, numbers: Sequence[int], written_widths: Sequence[int], width: int, load: Callable[[int], Sequence[Cell]]
    ) -> None:
        self.numbers = numbers
        self.written_widths = written_widths
        self.width = width
        self.problems: dict[int, str] = {}
        self._load = load
        self._columns: dict[int, Sequence[Cell]] = {}

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Block":
        columns = list(zip_longest(*[row.cells for row in rows]))
        widths = [row.written_width for row in rows]
        return cls([row.number for row in rows], widths, len(columns), columns.__getitem__)

    def __len__(self) -> int:
        return len(self.numbers)

    def column(self, index: int) -> Sequence[Cell]:
        if index not in self._columns:
            self._columns[index] = self._load(index) if index < self.width else [None] * len(self)
        return self._columns[index]

    def cell_lists(self) -> Iterator[list[Cell]]:
        """Each row's cells, as many as the block is wide."""
        return map(list, zip(*map(self.column, range(self.width)), strict=True))

    def cells_at(self, place: int) -> list[Cell]:
        return [self.column(index)[place] for index in range(self.width)]

    def rows(self) -> Iterator[Row]:
        return map(Row, self.numbers, self.cell_lists(), map(self.problems.get, self.numbers), self.written_widths)

    def trimmed_rows(self) -> Iterator[Row]:
        for row in self.rows():
            while row.cells and row.cells[-1] is None:
                row.cells.pop()
            yield row

    def taking(self, places: Sequence[int]) -> "Block":
        """The rows at these places, counted from zero."""
        if len(places) == len(self):
            return self

        def taken(values: Sequence[Any]) -> list[Any]:
            return [values[place] for place in places]

        return Block(taken(self.numbers), taken(self.written_widths), self.width, lambda at: taken(self.column(at)))

    def without(self, numbers: Collection[int]) -> "Block":
        if not numbers:
            return self
        return self.taking([place for place, number in enumerate(self.numbers) if number not in numbers])

    def without_blanks(self) -> tuple["Block", int]:
        """Without blank rows or blank last columns, and how many cells it has up to each row's last filled one."""
        blank: Sequence[int] = range(len(self))
        width = cells = 0
        for index in reversed(range(self.width)):
            column = self.column(index)
            still_blank = [place for place in blank if column[place] is None]
            cells += (len(blank) - len(still_blank)) * (index + 1)
            if cells and not width:
                width = index + 1
            blank = still_blank
        narrowed = Block(self.numbers, self.written_widths, width, self.column)
        return narrowed.without({self.numbers[place] for place in blank}), cells

    def arranged(self, targets: Sequence[int], width: int) -> "Block":
        """With each column moved to its target, in a block of that width."""
        origins = {target: index for index, target in enumerate(targets)}
        return Block(self.numbers, self.written_widths, width, lambda at: self.column(origins.get(at, self.width)))


def pack(block: Block, compressed: bool) -> Packed:
    parts = [block.numbers, block.written_widths, *map(block.column, range(block.width))]
    pickles = list(map(pickle.dumps, parts))
    return [zlib.compress(each, 1) for each in pickles] if compressed else pickles


def unpack(packed: Packed) -> Block:
    def part(index: int) -> Any:
        # Only `pack` writes these pickles; nothing from the file is ever unpickled.
        content = packed[index]
        return pickle.loads(content if content.startswith(pickle.PROTO) else zlib.decompress(content))

    return Block(part(0), part(1), len(packed) - 2, lambda index: part(index + 2))
