"""Rows and sheets, and the collector that builds them within the limits."""

import pickle
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from .cells import Cell, column_letter
from .limits import Limits

HEADER_SEARCH_ROWS = 50
_BATCH_SIZE = 100_000  # characters and cells unpacked at a time


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet shows it, from 1
    cells: list[Cell]
    problem: str | None = None
    written_width: int = field(default=0, compare=False, repr=False)  # with trailing blanks, in a text file


@dataclass
class Sheet:
    """One table. A text file has a single sheet, named "".

    The file is parsed once and its rows are kept in compressed batches. So every fault in the file surfaces when
    it is opened, later passes are cheap, and there is no handle to close.
    """

    name: str
    separator: str | None = None
    hidden: bool = False
    row_count: int = 0
    width: int = 0  # of the widest row
    batches: list[bytes] = field(default_factory=list, repr=False)

    def rows(self) -> Iterator[Row]:
        """The non-blank rows. Cells start at column A and end at the row's last filled cell."""
        for batch in self.batches:
            # Only SheetCollector writes these pickles; nothing from the file is ever unpickled.
            for number, cells, width in pickle.loads(zlib.decompress(batch)):
                yield Row(number, list(cells), None, width)


def _characters(cells: list[Cell]) -> int:
    return sum([len(cell) for cell in cells if isinstance(cell, str)])


class SheetCollector:
    """Takes the rows that a format's reader finds, and stops it at the first limit passed."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._sheets: list[Sheet] = []
        self._batch: list[tuple[int, list[Cell], int]] = []
        self._batch_size = 0
        self._cells = 0
        self._characters = 0
        # The last row of each merged cell, by its first row and its column.
        self._merges: dict[int, dict[int, int]] = {}

    def start_sheet(self, name: str, separator: str | None = None, hidden: bool = False) -> None:
        self._end_sheet()
        if len(self._sheets) >= self.limits.max_sheets:
            raise self.limits.too_many_sheets()
        self._sheets.append(Sheet(name, separator, hidden))

    def place(self, cells: list[Cell], row: int, column: int, cell: Cell, repeat: int = 1) -> None:
        """Put a cell in a row under construction. The limit is checked first, as the gap could be vast."""
        if cell is None:
            return
        if column + repeat > self.limits.max_columns:
            letter = column_letter(max(column, self.limits.max_columns))
            raise self.limits.too_many_columns(self._sheets[-1].name, row, letter)
        if column > len(cells):
            cells.extend([None] * (column - len(cells)))
        cells[column : column + repeat] = [cell] * repeat

    def add_row(self, number: int, cells: list[Cell], repeat: int = 1) -> None:
        written_width = len(cells)
        while cells and cells[-1] is None:
            cells.pop()
        if not cells:
            return
        characters = _characters(cells)
        sheet = self._sheets[-1]
        sheet.row_count += repeat
        sheet.width = max(sheet.width, len(cells))
        self._cells += len(cells) * repeat
        self._characters += characters * repeat
        self._check(number, cells, characters)
        for offset in range(repeat):
            self._batch.append((number + offset, cells, written_width))
            self._batch_size += characters + len(cells)
            if self._batch_size > _BATCH_SIZE:
                self._flush()

    def merge_down(self, column: int, first_row: int, last_row: int) -> None:
        """Note a cell that spans several rows. Each of them that holds anything else gets its value."""
        if first_row < last_row and 0 <= column < self.limits.max_columns:
            self._merges.setdefault(first_row, {})[column] = last_row
            if len(self._merges) > self.limits.max_rows + HEADER_SEARCH_ROWS:
                raise self.limits.too_many_rows(self._sheets[-1].name)

    def finish(self) -> list[Sheet]:
        self._end_sheet()
        return self._sheets

    def _end_sheet(self) -> None:
        self._flush()
        if self._merges:
            self._fill_merged()
            self._flush()

    def _fill_merged(self) -> None:
        """XLSX lists its merged cells after its rows. So the rows are collected again, within the same limits."""
        unfilled, merges, self._merges = self._sheets[-1], self._merges, {}
        self._sheets[-1] = Sheet(unfilled.name, hidden=unfilled.hidden)
        spanning: dict[int, tuple[int, Cell]] = {}
        for row in unfilled.rows():
            self._cells -= len(row.cells)
            self._characters -= _characters(row.cells)
            spanning = {column: span for column, span in spanning.items() if span[0] >= row.number}
            for column, (_last, cell) in spanning.items():
                self.place(row.cells, row.number, column, cell)
            for column, last in merges.get(row.number, {}).items():
                if column < len(row.cells):
                    spanning[column] = last, row.cells[column]
            self.add_row(row.number, row.cells)

    def _check(self, number: int, cells: list[Cell], characters: int) -> None:
        limits, sheet = self.limits, self._sheets[-1]
        # Titles and the header are not data. The exact count is checked once the header is known.
        if sheet.row_count > limits.max_rows + HEADER_SEARCH_ROWS:
            raise limits.too_many_rows(sheet.name)
        if len(cells) > limits.max_columns:
            raise limits.too_many_columns(sheet.name, number, column_letter(len(cells) - 1))
        if self._cells > limits.max_cells:
            raise limits.too_many_cells(sheet.name, number)
        if self._characters > limits.max_bytes:
            raise limits.too_large_unpacked()
        if characters > limits.max_cell_length:
            for index, cell in enumerate(cells):
                if isinstance(cell, str) and len(cell) > limits.max_cell_length:
                    raise limits.cell_too_long(sheet.name, number, column_letter(index))

    def _flush(self) -> None:
        if self._batch:
            self._sheets[-1].batches.append(zlib.compress(pickle.dumps(self._batch), 1))
            self._batch, self._batch_size = [], 0
