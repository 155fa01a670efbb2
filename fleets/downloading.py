"""The results of a checked file, beside the file's own cells."""

from collections.abc import Iterator, Sequence

from spreadsheets import Cell

from .checking import table_of
from .models import FleetFile
from .results import Result, result_table

# A larger workbook would take longer to write than a browser waits.
MOST_XLSX_CELLS = 500_000


def download_formats(fleet: FleetFile) -> tuple[str, ...]:
    cells = (fleet.row_count or 0) * (len(fleet.survey["headers"]) + len(Result._fields))
    return ("xlsx", "csv") if cells <= MOST_XLSX_CELLS else ("csv",)


def downloaded_rows(fleet: FleetFile) -> Iterator[Sequence[Cell | int]]:
    table = table_of(fleet)
    stored = fleet.rows.values_list("row", "verdict", "findings", "quote__number").iterator(2000)
    rows = (
        [*Result.restored(row, verdict, findings), quote, *record.cells]
        for (row, verdict, findings, quote), record in zip(stored, table, strict=True)
    )
    return result_table([*Result._fields, "quote"], table.headers, rows)
