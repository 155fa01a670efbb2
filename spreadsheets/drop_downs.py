"""Makes a small workbook easier to fill in."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from openpyxl import load_workbook
from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation

from .cells import column_letter
from .escaping import escape_for_xlsx

LAST_ROW = 1000
_OPTIONS_SHEET = "lists"


@dataclass(frozen=True)
class DropDown:
    """It offers `options`, or what the officer has written in `cells`, a range. If it is open, any text will do."""

    sheet: str
    column: int
    options: Sequence[str] = ()
    cells: str = ""
    closed: bool = True


def cells_below_header(sheet: str, column: int) -> str:
    letter = column_letter(column)
    return f"'{sheet}'!${letter}$2:${letter}${LAST_ROW}"


def with_drop_downs(content: bytes, drop_downs: Iterable[DropDown], headed_sheets: Iterable[str] = ()) -> bytes:
    """The first row and column of `headed_sheets` become text, so that a heading such as 3-6 turns into no date."""
    workbook = load_workbook(io.BytesIO(content))
    for cell in (cell for sheet in workbook for row in sheet.rows for cell in row):
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    for sheet in (workbook[name] for name in headed_sheets):
        sheet.column_dimensions["A"].number_format = "@"
        sheet.row_dimensions[1].number_format = "@"
        for cell in (*sheet[1], *sheet["A"]):
            cell.number_format = "@"
    options = workbook.create_sheet(_OPTIONS_SHEET)
    options.sheet_state = "hidden"
    for number, drop_down in enumerate(drop_downs):
        for row, option in enumerate(drop_down.options, 1):
            options.cell(row, number + 1, escape_for_xlsx(option)).data_type = "s"
        letter = column_letter(number)
        source = drop_down.cells or f"{_OPTIONS_SHEET}!${letter}$1:${letter}${len(drop_down.options)}"
        validation = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=drop_down.closed)
        validation.add("{0}2:{0}{1}".format(column_letter(drop_down.column), LAST_ROW))
        workbook[drop_down.sheet].add_data_validation(validation)
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()
