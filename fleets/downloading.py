"""The results of a checked file, beside the file's own cells."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime

from spreadsheets import Cell, LooseRecords
from spreadsheets.writing import csv_chunks

from .checking import table_of
from .listing import PACKS_AT_ONCE, every_result
from .models import FleetFile, FleetRow
from .packing import csv_separator
from .progress import vocabulary_of
from .reading import Matching
from .reading.sources import Sources
from .results import Result, result_table

_OWN_COLUMNS = (*Result._fields, "quote")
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
    typed = _date_typist(fleet, table) if with_dates else None
    return result_table(_OWN_COLUMNS, table.headers, _rows(fleet, table, typed))


def downloaded_csv(fleet: FleetFile) -> Iterator[bytes]:
    """The same rows as UTF-8. While they are all packed, and with this reader's separator, they are ready written."""
    separator = csv_separator()
    yield codecs.BOM_UTF8
    if separator != fleet.separator or FleetRow.stored.filter(fleet=fleet).exists():
        yield from map(str.encode, csv_chunks(downloaded_rows(fleet), separator))
    else:
        yield from map(str.encode, csv_chunks(result_table(_OWN_COLUMNS, fleet.survey["headers"], ()), separator))
        yield from map(bytes, fleet.packs.values_list("table", flat=True).iterator(PACKS_AT_ONCE))


def _rows(fleet: FleetFile, table: LooseRecords, typed: Typist | None) -> Iterator[Sequence[Cell | int]]:
    records = (each for block in table.blocks() for each in zip(block.numbers, block.cell_lists(), strict=True))
    for result, quote in every_result(fleet):
        number, cells = next(records)
        while number < result.row:  # release 0.1.0 gave a repeated header no result
            number, cells = next(records)
        yield [*result, quote, *(typed(cells) if typed else cells)]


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
