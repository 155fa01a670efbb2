"""One table as a file of its own."""

import io
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets import (
    DecimalMark,
    FileProblem,
    Limits,
    Sheet,
    best_sheet,
    open_file,
    write_csv,
    write_xlsx,
)
from spreadsheets.limits import MEGABYTE
from spreadsheets.notation import NumberStyle

from ..engine.spec import Cell, Spec, Table
from ..engine.structure import MOST_CELLS
from .resources import BadFile, SheetReader
from .table_sheet import COULD_BE_THOUSANDS, FIGURE, WIDEST_GRID, TableSheet

__all__ = ["FIGURE", "LIMITS", "WIDEST_GRID", "TableSheet", "export_table", "open_sheets", "read_table"]

LIMITS = Limits(max_rows=MOST_CELLS, max_bytes=30 * MEGABYTE, max_cells=2_000_000, max_sheets=1100)


def export_table(table: Table, shape: str, file_format: str, separator: str = ",") -> bytes:
    stream = io.BytesIO()
    rows = TableSheet(table).rows(shape)
    if file_format == "xlsx":
        write_xlsx(stream, [(table.code, rows)])
    else:
        write_csv(stream, _unmistakable(rows), separator)
    return stream.getvalue()


def _unmistakable(rows: list[list[Any]]) -> list[list[Any]]:
    """Where no figure shows what the decimal mark is, 1.250 is written 1.2500, which cannot be read as 1250."""
    fractions = [text for row in rows for value in row if isinstance(value, Decimal) and "." in (text := f"{value:f}")]
    if not all(map(COULD_BE_THOUSANDS.fullmatch, fractions)):
        return rows
    return [[Decimal(f"{v:f}0") if isinstance(v, Decimal) and "." in f"{v:f}" else v for v in row] for row in rows]


def open_sheets(content: Path | bytes) -> list[Sheet]:
    try:
        return open_file(content, LIMITS)
    except FileProblem as problem:
        raise BadFile([problem]) from None


def read_table(
    table: Table,
    content: bytes,
    decimal_mark: DecimalMark | None = None,
    settings: Spec | None = None,
    style: NumberStyle | None = None,
) -> list[Cell]:
    """Raises BadFile unless the whole file is sound. `settings` are its tariff's, and `style` its jurisdiction's."""
    sheets = open_sheets(content)
    layout = TableSheet(table, settings)
    reader = SheetReader(decimal_mark, style=style)
    named = [sheet for sheet in sheets if sheet.name == table.code]
    sheet = best_sheet(named or sheets, lambda heading: layout.name_of(heading) is not None)
    cells = layout.read(sheet, reader)
    if not (cells or reader.problems):
        reader.problems.append(FileProblem(_("There are no rows below the header."), sheet.name))
    reader.finish()
    return cells
