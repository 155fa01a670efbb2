"""Sheets, and the collector that builds them within the limits."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from .blocks import Block, Packed, Row, pack, unpack
from .cells import Cell, column_letter
from .limits import MEGABYTE, Limits
from .problems import damaged_workbook

HEADER_SEARCH_ROWS = 50
# What is unpacked at a time: characters and cells, and rows.
_BATCH_SIZE = 100_000
_BATCH_ROWS = 1000
# Compressing takes time, and only a large file needs it.
_KEPT_UNCOMPRESSED = 16 * MEGABYTE


@dataclass
class Sheet:
    """One table. A text file has a single sheet, named "".

    The file is parsed once and its rows are kept in packed batches. So every fault in the file surfaces when
    it is opened, later passes are cheap, and there is no handle to close.
    """

    name: str
    separator: str | None = None
    hidden: bool = False
    row_count: int = 0
    width: int = 0  # of the widest row
    batches: list[Packed] = field(default_factory=list, repr=False)
    hidden_rows: set[int] = field(default_factory=set, repr=False)
    epoch: date | None = None  # the day from which a workbook counts its dates

    def blocks(self) -> Iterator[Block]:
        return map(unpack, self.batches)

    def rows(self) -> Iterator[Row]:
        """The non-blank rows. Cells start at column A and end at the row's last filled cell."""
        for block in self.blocks():
            yield from block.trimmed_rows()


def _characters(cells: list[Cell]) -> int:
    return sum([len(cell) for cell in cells if isinstance(cell, str)])


class SheetCollector:
    """Takes the rows that a format's reader finds, and stops it at the first limit passed."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._sheets: list[Sheet] = []
        self._batch: list[Row] = []
        self._batch_size = 0
        self._last_row = 0
        self._cells = 0
        self._characters = 0
        # The last row of each merged cell, by its first row and its column.
        self._merges: dict[int, dict[int, int]] = {}

    def start_sheet(
        self, name: str, separator: str | None = None, hidden: bool = False, epoch: date | None = None
    ) -> None:
        self._end_sheet()
        if len(self._sheets) >= self.limits.max_sheets:
            raise self.limits.too_many_sheets()
        self._sheets.append(Sheet(name, separator, hidden, epoch=epoch))
        self._last_row = 0

    def hide_sheet(self) -> None:
        """For a format that says so only after the sheet's rows."""
        self._sheets[-1].hidden = True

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

    def add_row(self, number: int, cells: list[Cell], repeat: int = 1, hidden: bool = False) -> None:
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
        if number <= self._last_row:  # a row would be lost, or taken for one above the header
            raise damaged_workbook()
        self._last_row = number + repeat - 1
        if hidden:
            sheet.hidden_rows.update(range(number, number + repeat))
        for offset in range(repeat):
            self._batch.append(Row(number + offset, cells, None, written_width))
            self._batch_size += characters + len(cells)
            if self._batch_size > _BATCH_SIZE or len(self._batch) >= _BATCH_ROWS:
                self._flush()

    def add_block(self, block: Block, characters: int) -> None:
        """Many rows of text at once, for speed. Near a limit they go one by one, so that its place is named."""
        limits = self.limits
        sheet = self._sheets[-1]
        block, cells = block.without_blanks()
        if (
            sheet.row_count + len(block) > limits.max_rows
            or block.width > limits.max_columns
            or self._cells + cells > limits.max_cells
            or self._characters + characters > limits.max_bytes
        ):
            for row in block.trimmed_rows():
                self.add_row(row.number, row.cells + [None] * (row.written_width - len(row.cells)))
        elif cells:
            self._flush()
            sheet.row_count += len(block)
            sheet.width = max(sheet.width, block.width)
            self._cells += cells
            self._characters += characters
            self._keep(block)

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
        unfilled = self._sheets[-1]
        merges = self._merges
        self._merges = {}
        self._sheets[-1] = replace(unfilled, row_count=0, width=0, batches=[])
        self._last_row = 0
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
        limits = self.limits
        sheet = self._sheets[-1]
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
            self._keep(Block.of(self._batch))
            self._batch = []
            self._batch_size = 0

    def _keep(self, block: Block) -> None:
        is_large = self._characters + 8 * self._cells > _KEPT_UNCOMPRESSED
        self._sheets[-1].batches.append(pack(block, compressed=is_large))
