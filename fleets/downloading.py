"""The results of a checked file, beside the file's own cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime

from django.db.models import TextField
from django.db.models.functions import Cast
from pydantic_core import from_json

from spreadsheets import Cell, LooseRecords

from .checking import table_of
from .models import FleetFile
from .progress import vocabulary_of
from .reading import Matching
from .reading.sources import Sources
from .results import Result, result_table

# A larger workbook would take longer to write than a browser waits.
MOST_XLSX_CELLS = 500_000
_MOMENT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}:[0-9]{2}")

Typist = Callable[[list[Cell]], list[Cell]]


def download_formats(fleet: FleetFile) -> tuple[str, ...]:
    cells = (fleet.row_count or 0) * (len(fleet.survey["headers"]) + len(Result._fields))
    return ("xlsx", "csv") if cells <= MOST_XLSX_CELLS else ("csv",)


def downloaded_rows(fleet: FleetFile, with_dates: bool = False) -> Iterator[Sequence[Cell | int]]:
    """`with_dates` gives the days of cover, and a workbook's moments, as dates however the file wrote them."""
    table = table_of(fleet)
    rows = _rows(fleet, table, _date_typist(fleet, table) if with_dates else None)
    return result_table([*Result._fields, "quote"], table.headers, rows)


def _rows(fleet: FleetFile, table: LooseRecords, typed: Typist | None) -> Iterator[Sequence[Cell | int]]:
    stored = fleet.rows.values_list("row", "verdict", Cast("findings", TextField()), "quote__number").iterator(500)
    records = (each for block in table.blocks() for each in zip(block.numbers, block.cell_lists(), strict=True))
    for row, verdict, findings, quote in stored:
        number, cells = next(records)
        while number < row:  # release 0.1.0 gave a repeated header no result
            number, cells = next(records)
        yield [*Result.restored(row, verdict, from_json(findings)), quote, *(typed(cells) if typed else cells)]


def _date_typist(fleet: FleetFile, table: LooseRecords) -> Typist:
    sources = Sources(table, vocabulary_of(fleet), Matching(**fleet.matching))
    date_columns = {index for index, target in sources.matched.items() if target.kind == "date"}

    def typed(index: int, cell: Cell) -> Cell:
        with suppress(ValueError):
            if isinstance(cell, str) and _MOMENT.fullmatch(cell):
                return datetime.fromisoformat(cell)
            if cell is not None and index in date_columns:
                return sources.read_column(index)(cell) or cell
        return cell

    return lambda cells: [typed(index, cell) for index, cell in enumerate(cells)]
